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

function howOpened({ opened, as }: WireNode): string {
  if (opened === 'modal') return `as a modal (${as})`
  return opened === 'push' ? 'by a push' : opened === 'tab' ? 'as a tab' : `as the ${opened}`
}

export function NodeDetails({ panel, life }: { panel: Panel; life: Life }) {
  const { page } = life
  const tree = shownTree(panel)
  const node = (tree?.page === page && tree.when === 'then' && tree.nodes.get(life.node.id)) || life.node
  const state = stateOf(life)
  const isLive = state === 'running' && page === panel.follower.page && panel.follower.agent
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
        <Fact name="Path">{life.path}</Fact>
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
