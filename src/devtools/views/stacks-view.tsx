import { Fragment, useMemo } from 'react'
import type { Status } from '../../bridge/wire.ts'
import type { Panel } from '../model/panel.ts'
import { shownTree } from '../model/shown-tree.ts'
import { disagreementIn, stacksOf, type StackPath } from '../model/stacks.ts'
import { paramsInBrief } from '../model/tree.ts'
import { ColumnDivider } from '../parts/column-divider.tsx'
import { Banner } from '../parts/controls.tsx'
import { Icon } from '../parts/icon.tsx'
import { RowList } from '../parts/row-list.tsx'

/** For a deep stack, only the root and this many screens from the top are named. */
const NAMED = 5

function Stack({ stack, path, members }: StackPath) {
  const folded = Math.max(0, members.length - NAMED - 1)
  const named = members.toSpliced(1, folded)
  return (
    <>
      <div className="stack-name">
        <Icon name="stack" />
        <span className="grow">
          {path} <span className="quiet">{paramsInBrief(stack)}</span>
        </span>
        <span className="quiet">depth {members.length}</span>
      </div>
      <div className="members" title={named.map((node) => node.route).join(' › ')}>
        {named.map((node, index) => (
          <Fragment key={node.id}>
            {index === 1 && folded > 0 && <span className="quiet"> › {folded} more</span>}
            {index > 0 && <span className="quiet"> › </span>}
            {node.route}
            {paramsInBrief(node) && <span className="quiet"> {paramsInBrief(node)}</span>}
          </Fragment>
        ))}
      </div>
    </>
  )
}

function History({ history }: Status) {
  if (!history) return <p className="note">This app does not use the browser’s history.</p>
  const { urls, index } = history
  return (
    <RowList
      label="History entries"
      count={urls.length}
      reveal={index}
      rowClass={(at) => `entry ${at === index ? 'current' : at > index ? 'ahead' : ''}`}
    >
      {(at) => (
        <>
          <span className="place">{at === index ? 'now' : at < index ? `−${index - at}` : `+${at - index}`}</span>
          <span className="grow" title={urls[at]}>
            {urls[at] || 'An entry of other code'}
          </span>
        </>
      )}
    </RowList>
  )
}

export function StacksView({ panel }: { panel: Panel }) {
  const tree = shownTree(panel)!
  const { status } = panel.follower
  const stacks = useMemo(() => stacksOf(tree.nodes), [tree])
  const selected = stacks.findIndex(({ stack }) => stack.id === panel.choices.life?.node.id)
  const revealed = selected < 0 ? stacks.findLastIndex(({ isActive }) => isActive) : selected
  const lifeAt = (index: number | undefined) => tree.page.lives.get(stacks[index ?? -1]?.stack.id ?? NaN)
  const disagreement = tree.when !== 'then' && status && disagreementIn(status)
  return (
    <>
      {disagreement && <Banner tone="warning">{disagreement}</Banner>}
      <div className="columns">
        <div className="column">
          <h2>Stacks</h2>
          {!stacks.length && <p className="note">No stack is running.</p>}
          <RowList
            label="Stacks"
            count={stacks.length}
            rowHeight={44}
            selected={selected < 0 ? undefined : selected}
            reveal={revealed < 0 ? undefined : revealed}
            onSelect={(index) => panel.choose({ life: lifeAt(index) })}
            onHover={(index) => panel.highlight(lifeAt(index))}
            rowClass={(index) => `stack ${stacks[index]!.isActive ? 'active' : ''}`}
          >
            {(index) => <Stack {...stacks[index]!} />}
          </RowList>
        </div>
        <ColumnDivider panel={panel} column="stacks" />
        <div className="column history">
          <h2>Browser history</h2>
          {tree.when === 'then' ? (
            <p className="note">The history of that time is not known. Press Esc to return to now.</p>
          ) : (
            status && <History {...status} />
          )}
        </div>
      </div>
    </>
  )
}
