import type { LoggedChange } from '../model/page-log.ts'
import type { Panel } from '../model/panel.ts'
import { ChangeText } from './command-text.tsx'
import { Link } from './controls.tsx'

/** A command, as a link to its place in the timeline. */
export function ChangeLink({ panel, change }: { panel: Panel; change: LoggedChange | undefined }) {
  if (!change || !change.page.changes.has(change.seq))
    return <span className="quiet">a command no longer in the log</span>
  return (
    <Link onClick={() => panel.choose({ view: 'Timeline', change, life: undefined })}>
      <ChangeText change={change} />
    </Link>
  )
}
