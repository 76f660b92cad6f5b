import { Fragment, useEffect, useState } from 'react'
import { unlessGone, type AgentClient } from '../../bridge/connection.ts'
import type { WireNode } from '../../bridge/wire.ts'
import { actionsFor } from '../model/node-actions.ts'
import { stateOf, type Life } from '../model/page-log.ts'
import type { Panel } from '../model/panel.ts'
import { shownTree } from '../model/shown-tree.ts'
import { ChangeLink } from '../parts/change-link.tsx'
import { Link } from '../parts/controls.tsx'
import { DetailsPane, Fact } from '../parts/details-pane.tsx'
import { Icon } from '../parts/icon.tsx'
import { Value } from '../parts/value.tsx'

/** A name of this length or less is assumed to come from a minifier, so it means nothing. */
const MINIFIED = 2

function howOpened({ opened, as }: WireNode): string | undefined {
  // Every screen of a URL router is opened as `root`, so that value does not say how the user got there.
  if (opened === 'root') return undefined
  if (opened === 'modal') return `as a modal (${as})`
  return opened === 'push' ? 'by a push' : opened === 'tab' ? 'as a tab' : `as the ${opened}`
}

/** The name of a running node's component, if the agent can tell which that is. */
function useComponentName(agent: AgentClient | undefined, life: Life): string | undefined {
  const [found, setFound] = useState<{ life: Life; name: string | undefined }>()
  useEffect(() => {
    agent?.call('pickComponent', { id: life.node.id }).then(({ name }) => setFound({ life, name }), unlessGone)
  }, [agent, life])
  return agent && found?.life === life ? found.name : undefined
}

export function NodeDetails({ panel, life }: { panel: Panel; life: Life }) {
  const { page } = life
  const tree = shownTree(panel)
  const node = (tree?.page === page && tree.when === 'then' && tree.nodes.get(life.node.id)) || life.node
  const state = stateOf(life)
  const isLive = state === 'running' && page === panel.follower.page && panel.follower.agent
  const component = useComponentName(isLive ? panel.follower.agent : undefined, life)
  const actions = isLive ? actionsFor(page.nodes, life.node, page.info.commands) : []
  return (
    <DetailsPane
      title={
        <>
          <Icon name={node.kind} /> {node.route}
        </>
      }
      onClose={() => panel.choose({ life: undefined })}
    >
      {actions.length > 0 && (
        <div className="actions">
          {actions.map(({ label, ...action }) => (
            <button
              key={label}
              type="button"
              className="button"
              onClick={() => panel.attempt(() => panel.dispatch(action))}
            >
              {label}
            </button>
          ))}
        </div>
      )}
      <dl>
        <Fact name="State">
          {state === 'leaked' ? <Link onClick={() => panel.choose({ view: 'Leaks' })}>leaked</Link> : state}
        </Fact>
        <Fact name="Node">{`${node.kind}, id ${node.id}`}</Fact>
        <Fact name="Component">
          {component && panel.host.openComponent ? (
            <Link title="Open its source" onClick={() => panel.openComponent(life)}>
              {component.length > MINIFIED ? component : 'Open in Sources'}
            </Link>
          ) : (
            component
          )}
        </Fact>
        <Fact name="Path">
          {life.path.split(/(?<=\/)/).map((part, index) => (
            <Fragment key={index}>
              {part}
              <wbr />
            </Fragment>
          ))}
        </Fact>
        <Fact name="URL">{node.url}</Fact>
        <Fact name="Params">{node.params && <Value json={node.params} />}</Fact>
        <Fact name="Opened">{howOpened(node)}</Fact>
        <Fact name="Started by">
          <ChangeLink panel={panel} change={page.changes.get(life.startedSeq)} />
        </Fact>
        <Fact name="Finished by">
          {life.finishedSeq && <ChangeLink panel={panel} change={page.changes.get(life.finishedSeq)} />}
        </Fact>
      </dl>
    </DetailsPane>
  )
}
