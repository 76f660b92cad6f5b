import { describeObject } from '../../recording/describe.ts'
import type { EncodedCommand } from '../../recording/format.ts'
import type { LoggedChange } from '../model/page-log.ts'

export function CommandText({ command }: { command: EncodedCommand }) {
  return (
    <span className="command">
      <b>{command.type}</b> {describeObject(command)}
    </span>
  )
}

/** Shows the command that made a change, or a description if no command made it. */
export function ChangeText({ change: { entry, trail, seq } }: { change: LoggedChange }) {
  // The user pressed Back, Forward or Reload. Show that, because the internal `restore` command means nothing to users.
  if (entry?.cause.by === 'history' && entry.command.type === 'restore')
    return (
      <span className="command">{(trail?.move !== 'load' && trail?.hops[0]!.issuer.name) || 'browser history'}</span>
    )
  return entry ? <CommandText command={entry.command} /> : seq === 1 ? 'App start' : 'Change with no command'
}
