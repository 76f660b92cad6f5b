import { useEffect, useState } from 'react'
import type { AgentClient } from '../../bridge/connection.ts'
import type { CommandEntry, ScriptLocation } from '../../bridge/wire.ts'
import type { SourceLocation } from '../../source-maps/scripts.ts'
import type { Change, Life } from '../model/page-log.ts'
import type { Panel } from '../model/panel.ts'
import { changedBy } from '../model/shown-tree.ts'
import { traceToSource } from '../model/sources.ts'
import { paramsInBrief } from '../model/tree.ts'
import { ChangeLink } from '../parts/change-link.tsx'
import { ChangeText } from '../parts/command-text.tsx'
import { Link } from '../parts/controls.tsx'
import { DetailsPane, Fact } from '../parts/details-pane.tsx'
import { SourceLink } from '../parts/source-link.tsx'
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

function useSource(agent: AgentClient | undefined, location: ScriptLocation | undefined): SourceLocation | undefined {
  const [traced, setTraced] = useState<{ from: ScriptLocation; to: SourceLocation }>()
  useEffect(() => {
    if (agent && location) void traceToSource(agent, location).then((to) => setTraced({ from: location, to }))
  }, [agent, location])
  if (!agent) return location && { ...location, file: location.url, mapped: false }
  return traced?.from === location ? traced?.to : undefined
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

export function ChangeDetails({ panel, change }: { panel: Panel; change: Change }) {
  const { entry, page, started, finished } = change
  const source = useSource(panel.follower.agent, entry?.location)
  const { type: _type, ...fields } = entry?.command ?? {}
  const parentId = entry?.cause.parent
  const changed = changedBy(change)
  return (
    <DetailsPane title={<ChangeText change={change} />} onClose={() => panel.choose({ change: undefined })}>
      <dl>
        <Fact name="Outcome">{entry?.status}</Fact>
        <Fact name="Reason">{entry?.reason}</Fact>
        <Fact name="Cause">
          {entry && (
            <>
              {CAUSES[entry.cause.by]}
              {parentId !== undefined && (
                <>
                  , after <ChangeLink panel={panel} change={page.commandBefore(change, parentId)} />
                </>
              )}
            </>
          )}
        </Fact>
        <Fact name="Source">{source && <SourceLink host={panel.host} location={source} />}</Fact>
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
