import { redirectText, type Box, type Row } from './box.ts'

export const BOX_HEIGHT = 24
const ROW_PITCH = 34
/** The distance from a box's left side to its trunk: the vertical line that connects the box to the rows below it. */
export const TRUNK = 13
const INDENT = 32
const GAP = 24
/** The sizes from graph.css, with a small margin. */
const [PADDING, ICON, SPACING] = [12, 16, 4]
const MAX_LABEL_WIDTH = 300
const MAX_PATH_WIDTH = 200
/** A node's params are shown only to distinguish it from its neighbours. The details pane shows all params. */
const MAX_PARAMS_WIDTH = 64

export interface Rect {
  readonly x: number
  readonly y: number
  readonly width: number
  readonly height: number
}

/** A box with its position. */
export interface PlacedBox extends Rect {
  readonly box: Box
  /**
   * The box that this box's edge starts from. If that box is on another row, `trunkTop` is where this box's segment of
   * the trunk begins.
   */
  readonly from: PlacedBox | undefined
  readonly trunkTop: number | undefined
}

export interface Layout {
  /** In reading order: row by row, from the left. */
  readonly placed: PlacedBox[]
  readonly bounds: Rect
}

type Measure = (text: string) => number

function widthOf({ label, detail, kind, collapse, state, nodeId, redirect }: Box, textWidth: Measure): number {
  const parts = [
    kind === 'fold' ? 0 : ICON,
    Math.min(textWidth(label), MAX_LABEL_WIDTH),
    detail ? Math.min(textWidth(detail), nodeId === undefined ? MAX_PATH_WIDTH : MAX_PARAMS_WIDTH) : 0,
    redirect ? Math.min(textWidth(redirectText(redirect)!) + 8, MAX_PATH_WIDTH) : 0,
    // The word "leaked" is smaller but bolder than the other text, so its width is about the same.
    state === 'leaked' ? textWidth('leaked') + 2 : 0,
    collapse?.hidden ? textWidth(`+${collapse.hidden}`) + 6 : 0,
  ]
  return parts.reduce((sum, part) => sum + (part && part + SPACING), PADDING)
}

/**
 * Puts each row on its own line, indented below its parent box. So a push moves no box, and a new row moves only the
 * rows after it. The rows below a row's boxes are placed starting with the rightmost box, so that no trunk crosses
 * another row's boxes.
 */
export function layOut(top: Row, textWidth: Measure): Layout {
  const placed: PlacedBox[] = []
  let y = 0
  let right = 0

  function place(row: Row, left: number, owner?: PlacedBox, trunkTop?: number): void {
    const onRow: PlacedBox[] = []
    let x = left
    for (const box of row) {
      const before = onRow.at(-1)
      const from = before ?? owner
      if (box.edgeLabel) x += textWidth(box.edgeLabel) * 0.85 + 6
      const at = { x: Math.round(x), y, width: widthOf(box, textWidth), height: BOX_HEIGHT }
      onRow.push({ ...at, box, from, trunkTop: before ? undefined : trunkTop })
      placed.push(onRow.at(-1)!)
      right = Math.max(right, x + at.width)
      x += at.width + GAP
    }
    y += ROW_PITCH
    for (const parent of onRow.toReversed()) {
      const top = parent.y + BOX_HEIGHT
      let reached = top
      for (const under of parent.box.below) {
        const bend = y + BOX_HEIGHT / 4
        place(under, parent.x + INDENT, parent, under[0]?.active ? top : reached)
        reached = bend
      }
    }
  }

  if (top.length) place(top, 0)
  return { placed, bounds: { x: 0, y: 0, width: right, height: Math.max(0, y - ROW_PITCH + BOX_HEIGHT) } }
}

/** Returns the boxes that are in `view` or whose edge is in `view`, and the boxes that their edges start from. */
export function placedIn(placed: readonly PlacedBox[], view: Rect): PlacedBox[] {
  const kept = new Set<PlacedBox>()
  for (const one of placed) {
    const [left, top] = [one.from?.x ?? one.x, one.trunkTop ?? one.y]
    const isIn =
      left < view.x + view.width &&
      one.x + one.width > view.x &&
      top < view.y + view.height &&
      one.y + one.height > view.y
    if (!isIn) continue
    if (one.from) kept.add(one.from)
    kept.add(one)
  }
  return [...kept]
}

export type Direction = 'up' | 'down' | 'left' | 'right'

/** Returns the box that an arrow key selects, starting at `from`. */
export function neighbourOf(
  placed: readonly PlacedBox[],
  from: PlacedBox,
  direction: Direction,
): PlacedBox | undefined {
  if (direction === 'left') return from.from
  if (direction === 'right') return placed.find((one) => one.from === from)
  const line = placed.filter((one) => one.y === from.y + (direction === 'up' ? -ROW_PITCH : ROW_PITCH))
  return line.toSorted((a, b) => Math.abs(a.x - from.x) - Math.abs(b.x - from.x))[0]
}
