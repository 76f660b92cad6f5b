import type { Panel } from '../model/panel.ts'
import { ChangeLink } from '../parts/change-link.tsx'
import { Empty } from '../parts/controls.tsx'
import { Icon } from '../parts/icon.tsx'

export function WarningsView({ panel }: { panel: Panel }) {
  const warnings = panel.follower.timeline.warnings.all
  if (!warnings.length) {
    return (
      <Empty title="No warnings">
        <p>
          A double push, a command from a finished coordinator, params that cannot be replayed or a stack that grows in
          a cycle would be listed here.
        </p>
      </Empty>
    )
  }
  return (
    <div className="scroller" tabIndex={0}>
      {warnings.map(({ title, text, count, change }) => (
        <article key={text} className="warning-card">
          <h2>
            <Icon name="warning" /> {title} {count > 1 && <span className="count">{count}</span>}
          </h2>
          <p>{text}</p>
          <p>
            {count > 1 ? 'Last at ' : 'At '}
            <ChangeLink panel={panel} change={change} />
          </p>
        </article>
      ))}
    </div>
  )
}
