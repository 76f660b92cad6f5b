/*
 * Detects QR codes, so that pictures can leave them out. A QR code often holds a two-factor authentication key, which
 * no text search would find.
 */

export const QR_CODE = 'What looks like a QR code was left out, as it may hold a secret.'

const SMALLEST_SIDE = 21
const SAMPLES = 64
/** The smallest code has 441 squares, of which about half are dark. */
const LEAST_SHAPES = 100

const isSquare = (width: number, height: number) => width >= SMALLEST_SIDE && Math.abs(width - height) <= width / 20

/** Whether an image is a black and white square that alternates between the two colours many times in each row. */
export function isQrImage(image: HTMLCanvasElement): boolean {
  if (!isSquare(image.width, image.height)) return false
  const context = new OffscreenCanvas(SAMPLES, SAMPLES).getContext('2d', { willReadFrequently: true })!
  context.fillStyle = '#fff'
  context.fillRect(0, 0, SAMPLES, SAMPLES)
  context.imageSmoothingEnabled = false
  context.drawImage(image, 0, 0, SAMPLES, SAMPLES)
  const greens = context.getImageData(0, 0, SAMPLES, SAMPLES).data.filter((_, at) => at % 4 === 1)
  const share = (test: (green: number, at: number) => boolean) => greens.filter(test).length / greens.length
  const changes = share((green, at) => at > 0 && green < 128 !== greens[at - 1]! < 128)
  return share((green) => green < 80 || green > 175) > 0.75 && share((green) => green < 128) > 0.2 && changes > 0.08
}

/** Whether an SVG is square, and has very many shapes with only straight edges. */
export function isQrSvg(svg: Element): boolean {
  const paths = Array.from(svg.querySelectorAll('path'), (path) => path.getAttribute('d') ?? '').join('')
  const shapes = svg.querySelectorAll('rect').length + (paths.match(/m/gi)?.length ?? 0)
  return shapes >= LEAST_SHAPES && !/[acqst]/i.test(paths) && isSquare(svg.clientWidth, svg.clientHeight)
}
