const REMEMBERED = 20_000

const widths = new Map<string, number>()
let context: OffscreenCanvasRenderingContext2D | undefined

/** Measures a text in the panel's font, which is the system font. A canvas can measure it without a reflow. */
export function textWidth(text: string): number {
  if (!context) {
    const { fontSize, fontFamily } = getComputedStyle(document.body)
    context = new OffscreenCanvas(0, 0).getContext('2d')!
    context.font = `${fontSize} ${fontFamily}`
  }
  if (widths.size >= REMEMBERED) widths.clear()
  if (!widths.has(text)) widths.set(text, Math.ceil(context.measureText(text).width))
  return widths.get(text)!
}
