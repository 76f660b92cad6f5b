import { describeBytes, describeGrowthOf } from '../../leaks/judge/describe-cost.ts'
import type { Leak as Report } from '../../leaks/judge/verdict.ts'
import type { Origin } from '../../leaks/origins/origin.ts'
import type { WatchedLabel } from '../../leaks/watch/watcher.ts'
import type { LeakedGroup, CheckOutcome } from '../model/leaks/leak-check.ts'
import type { Panel } from '../model/panel.ts'
import { ChangeLink } from '../parts/change-link.tsx'
import { Link } from '../parts/controls.tsx'
import { Icon } from '../parts/icon.tsx'
import { SourceLink } from '../parts/source-link.tsx'
import { Prose } from '../parts/wording.tsx'

const MAX_NAMED = 6

export function listed(all: string[]): string {
  const names = [...new Set(all)]
  const more = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : ''
  return `${names.slice(0, MAX_NAMED).join(', ')}${more}`
}

const nameOf = ({ kind, name }: WatchedLabel) => (name ? `${kind} \`${name}\`` : kind)

function OriginLines({ panel, origin }: { panel: Panel; origin: Origin }) {
  return (
    <>
      <p>
        <b>Origin:</b> <SourceLink host={panel.host} location={origin} />
      </p>
      {origin.excerpt && (
        <ol className="retainers excerpt" aria-label="The source at the origin">
          {origin.excerpt.map(({ line, text }) => (
            <li key={line} className={line === origin.line ? 'suspect' : undefined}>
              <span className="quiet">{line}</span> {text}
            </li>
          ))}
        </ol>
      )}
    </>
  )
}

function Cost({ report }: { report: Report }) {
  const byVisit = report.growth?.byVisit ?? []
  const label = `Left of the measured visits, added up: ${byVisit.map(describeBytes).join(', ')}`
  return (
    <p>
      <b>Each visit:</b> {describeGrowthOf(report)}.{' '}
      {byVisit.length > 0 && (
        <span className="growth-chart" role="img" aria-label={label} title={label}>
          {byVisit.map((bytes, visit) => (
            <span key={visit} style={{ height: `${(100 * bytes) / Math.max(...byVisit, 1)}%` }} />
          ))}
        </span>
      )}
    </p>
  )
}

export function LeakCard({
  panel,
  verdict,
  leak: { nodes, report },
}: {
  panel: Panel
  verdict: CheckOutcome
  leak: LeakedGroup
}) {
  const [node] = nodes
  const { lives, changes } = verdict.page
  const life = node && lives.get((nodes.findLast(({ path }) => path === node.path) ?? node).nodeId!)
  return (
    <article className="leak">
      <h2>
        <Icon name="leak" />
        {node ? (
          <Link title="Show it in the graph" onClick={() => panel.choose({ life, change: undefined })}>
            {node.route}
          </Link>
        ) : (
          report?.route
        )}
        {nodes.length > 1 && <span className="count">{nodes.length}</span>}
        <span className="grow quiet">{node?.path}</span>
      </h2>
      {report?.origin && verdict.growth && <OriginLines panel={panel} origin={report.origin} />}
      {!!report && report.routes.length > 1 && (
        <p>
          <b>Routes:</b> {listed(report.routes)}
        </p>
      )}
      {report && verdict.growth && <Cost report={report} />}
      {report && (
        <p className="holder">
          <Prose text={report.summary.replace(/^\w/, (first) => first.toUpperCase())} />{' '}
          {report.location && <SourceLink host={panel.host} location={report.location} />}
        </p>
      )}
      {report?.library && (
        <p>
          <b>Library:</b> <code>{report.library.name}</code>
        </p>
      )}
      {node && (
        <p>
          Finished by <ChangeLink panel={panel} change={changes.get(node.commandSeq ?? NaN)} />. Still in memory:{' '}
          <Prose text={listed(nodes.flatMap(({ survivors }) => survivors.map(nameOf)))} />.
        </p>
      )}
      {!!report?.path.length && (
        <ol className="retainers" aria-label="What holds it">
          {report.path.map(({ text, suspect, location }, index) => (
            <li key={index} className={suspect ? 'suspect' : undefined}>
              <Prose text={text} /> {location && <SourceLink host={panel.host} location={location} />}
              {suspect && <span className="outcome">suspect</span>}
            </li>
          ))}
        </ol>
      )}
      {report && (
        <p>
          <b>To fix it:</b> <Prose text={report.hint} />
        </p>
      )}
    </article>
  )
}
