import type { Choices } from '../model/choices.ts'
import type { Panel } from '../model/panel.ts'
import { Divider } from './divider.tsx'

const LABELS = { names: 'Width of the names', stacks: 'Width of the stacks', view: 'Width of the view' }

/** The draggable edge of a column. The styles read the column's width from the CSS variable with the column's name. */
export function ColumnDivider({ panel, column }: { panel: Panel; column: keyof Choices['shares'] }) {
  const { shares } = panel.choices
  const resize = (share: number) => panel.choose({ shares: { ...shares, [column]: share } })
  return <Divider label={LABELS[column]} share={shares[column]} onChange={resize} />
}
