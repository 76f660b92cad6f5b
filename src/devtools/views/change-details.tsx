import type { CommandEntry } from '../../bridge/wire.ts'
import { nameStop } from '../../causes/describe.ts'
import type { LoggedChange, Life } from '../model/page-log.ts'
import type { Panel } from '../model/panel.ts'
import { changedBy } from '../model/shown-tree.ts'
import { paramsInBrief } from '../model/tree.ts'
import { Chain, IssuerText } from '../parts/chain.tsx'
import { ChangeLink } from '../parts/change-link.tsx'
import { ChangeText } from '../parts/command-text.tsx'
import { Link } from '../parts/controls.tsx'
import { DetailsPane, Fact } from '../parts/details-pane.tsx'
import { Value } from '../parts/value.tsx'
import { clockTime } from '../parts/wording.tsx'

const MAX_LISTED = 30

const CAUSES: Record<CommandEntry['cause']['by'], string> = {
  user: 'the user',
  history: 'the browser’s history',
  app: 'the app',
  panel: 'this panel',
  replay: 'a replay',
}

function Nodes({ panel, lives }: { panel: Panel; lives: readonly Life[] }) {
  return (
    <>
      {lives.slice(0, MAX_LISTED).map((life) => (
        <div key={life.node.id}>
          <Link onClick={() => panel.choose({ life })}>{life.node.route}</Link>{' '}
          <span className="quiet">{paramsInBrief(life.node)}</span>
        </div>
      ))}
      {lives.length > MAX_LISTED && <span className="quiet">and {lives.length - MAX_LISTED} more</span>}
    </>
  )
}

export function ChangeDetails({ panel, change }: { panel: Panel; change: LoggedChange }) {
  const { entry, page, started, finished } = change
  const { host } = panel
  const { command, navigation } = panel.follower.timeline.causes.of(change) ?? {}
  const stop = command?.stoppedBy
  const { type: _type, ...fields } = entry?.command ?? {}
  const parentId = entry?.cause.parent
  const changed = changedBy(change)
  return (
    <DetailsPane title={<ChangeText change={change} />} onClose={() => panel.choose({ change: undefined })}>
      {navigation && <Chain host={host} hops={navigation.hops} own={command?.hops} />}
      <dl>
        <Fact name="Outcome">{entry?.status}</Fact>
        {stop && (
          <Fact name={nameStop(stop)}>
            <IssuerText host={host} issuer={stop.issuer} /> {stop.url && `to ${stop.url}`}
          </Fact>
        )}
        <Fact name="Reason">{entry?.reason}</Fact>
        <Fact name="Cause">
          {entry && (
            <>
              {CAUSES[entry.cause.by]}
              {parentId !== undefined && (
                <>
                  , after <ChangeLink panel={panel} change={page.changeBy(parentId)} />
                </>
              )}
            </>
          )}
        </Fact>
        <Fact name="Source">
          {command && !navigation && <IssuerText host={host} issuer={command.hops[0]!.issuer} />}
        </Fact>
        <Fact name="Issued at">{entry?.from?.path}</Fact>
        <Fact name="Started">{started.length > 0 && <Nodes panel={panel} lives={started} />}</Fact>
        <Fact name="Finished">{finished.length > 0 && <Nodes panel={panel} lives={finished} />}</Fact>
        {changed.slice(0, MAX_LISTED).map(({ before, after }) => (
          <Fact key={after.id} name="Changed">
            {after.route}
            <Value json={{ before: before.params ?? {}, after: after.params ?? {} }} />
          </Fact>
        ))}
        <Fact name="Time">{clockTime(change.time)}</Fact>
        <Fact name="Fields">{Object.keys(fields).length > 0 && <Value json={fields} />}</Fact>
      </dl>
    </DetailsPane>
  )
}
