import { describeObject } from '../../recording/describe.ts'
import type { EncodedCommand } from '../../recording/format.ts'

export function CommandText({ command }: { command: EncodedCommand }) {
  return (
    <span className="command">
      <b>{command.type}</b> {describeObject(command)}
    </span>
  )
}
