import { describeClick, nameIssuer } from '../../causes/describe.ts'
import type { Finding } from '../../findings/finding.ts'
import type { Panel } from '../model/panel.ts'
import { ChangeLink } from '../parts/change-link.tsx'
import { Empty } from '../parts/controls.tsx'
import { Icon } from '../parts/icon.tsx'
import { SourceLink } from '../parts/source-link.tsx'
import { Prose } from '../parts/wording.tsx'

function FindingDetails({ panel, finding: { origin, advice, navigations } }: { panel: Panel; finding: Finding }) {
  const { causes } = panel.follower.timeline
  return (
    <>
      <p>
        <Prose text={nameIssuer(origin)} />{' '}
        {origin.location && <SourceLink host={panel.host} location={origin.location} />}
      </p>
      <p>
        <Prose text={advice} />
      </p>
      <ul className="shown-by" aria-label="The navigations that show it">
        {navigations.map((navigation, index) => (
          <li key={index}>
            <ChangeLink panel={panel} change={causes.startOf(navigation)} />{' '}
            <span className="quiet">{describeClick(navigation.hops[0]!.issuer)}</span>
          </li>
        ))}
      </ul>
    </>
  )
}

export function WarningsView({ panel }: { panel: Panel }) {
  const warnings = panel.follower.timeline.warnings.all
  if (!warnings.length) {
    return (
      <Empty title="No warnings">
        <p>
          A redirect loop, a Back trap, a duplicate entry, an overridden navigation, a remounted layout, a full page
          load or a link to no route would be listed here.
        </p>
      </Empty>
    )
  }
  return (
    <div className="scroller" tabIndex={0}>
      {warnings.map(({ id, title, text, count, change, finding }) => (
        <article key={id} className="warning-card">
          <h2>
            <Icon name="warning" /> {title} {count > 1 && <span className="count">{count}</span>}
          </h2>
          <p>{finding ? <Prose text={text} /> : text}</p>
          {finding ? (
            <FindingDetails panel={panel} finding={finding} />
          ) : (
            <p>
              {count > 1 ? 'Last at ' : 'At '}
              <ChangeLink panel={panel} change={change} />
            </p>
          )}
        </article>
      ))}
    </div>
  )
}
