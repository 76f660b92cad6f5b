import type { Choices, Panel } from '../model/panel.ts'
import { Divider } from './divider.tsx'

const LABELS = { names: 'Width of the names', stacks: 'Width of the stacks', view: 'Width of the view' }

/** The edge of a column, whose width the styles read from the variable of the same name. */
export function ColumnDivider({ panel, column }: { panel: Panel; column: keyof Choices['shares'] }) {
  const { shares } = panel.choices
  const resize = (share: number) => panel.choose({ shares: { ...shares, [column]: share } })
  return <Divider label={LABELS[column]} share={shares[column]} onChange={resize} />
}
