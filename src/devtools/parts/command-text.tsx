import { describeObject } from '../../recording/describe.ts'
import type { EncodedCommand } from '../../recording/format.ts'
import type { Change } from '../model/page-log.ts'

export function CommandText({ command }: { command: EncodedCommand }) {
  return (
    <span className="command">
      <b>{command.type}</b> {describeObject(command)}
    </span>
  )
}

/** The command that made a change, or what stands for it where there was none. */
export function ChangeText({ change: { entry, trail, seq } }: { change: Change }) {
  // What the user did was Back, Forward or a reload. That it is carried out by a `restore` would mean nothing to them.
  if (entry?.cause.by === 'history' && entry.command.type === 'restore')
    return (
      <span className="command">{(trail?.move !== 'load' && trail?.hops[0]!.issuer.name) || 'browser history'}</span>
    )
  return entry ? <CommandText command={entry.command} /> : seq === 1 ? 'App start' : 'Change with no command'
}
