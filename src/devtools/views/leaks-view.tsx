import type { Survivor } from '../../leaks/watch/watcher.ts'
import type { Leak, Verdict } from '../model/leak-check.ts'
import type { Panel } from '../model/panel.ts'
import { ChangeLink } from '../parts/change-link.tsx'
import { Banner, chooseFile, Empty, Link } from '../parts/controls.tsx'
import { Icon } from '../parts/icon.tsx'
import { SourceLink } from '../parts/source-link.tsx'
import { counted, Prose } from '../parts/wording.tsx'

const MAX_LEAKS = 100
const MAX_NAMED = 6

function listed(all: string[]): string {
  const names = [...new Set(all)]
  const more = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : ''
  return `${names.slice(0, MAX_NAMED).join(', ')}${more}`
}

const nameOf = ({ kind, name }: Survivor) => (name ? `${kind} \`${name}\`` : kind)

function LeakCard({ panel, verdict, leak: { nodes, report } }: { panel: Panel; verdict: Verdict; leak: Leak }) {
  const [node] = nodes
  if (!node) return null
  const { lives, changes } = verdict.page
  const life = lives.get((nodes.findLast(({ path }) => path === node.path) ?? node).nodeId)
  return (
    <article className="leak">
      <h2>
        <Icon name="leak" />
        <Link title="Show it in the graph" onClick={() => panel.choose({ life, change: undefined })}>
          {node.route}
        </Link>
        {nodes.length > 1 && <span className="count">{nodes.length}</span>}
        <span className="grow quiet">{node.path}</span>
      </h2>
      {report && (
        <p className="holder">
          <Prose text={report.summary.replace(/^h/, 'H')} />{' '}
          {report.location && <SourceLink host={panel.host} location={report.location} />}
        </p>
      )}
      <p>
        Finished by <ChangeLink panel={panel} change={changes.get(node.commandSeq ?? NaN)} />. Still in memory:{' '}
        <Prose text={listed(nodes.flatMap(({ survivors }) => survivors.map(nameOf)))} />.
      </p>
      {report && (
        <>
          <ol className="retainers" aria-label="What holds it">
            {report.path.map(({ text, suspect, location }, index) => (
              <li key={index} className={suspect ? 'suspect' : undefined}>
                <Prose text={text} /> {location && <SourceLink host={panel.host} location={location} />}
                {suspect && <span className="outcome">suspect</span>}
              </li>
            ))}
          </ol>
          <p>
            <b>To fix it:</b> <Prose text={report.hint} />
          </p>
        </>
      )}
    </article>
  )
}

function Findings({ panel, verdict }: { panel: Panel; verdict: Verdict }) {
  const { leaks, doubtful, excused, unjudged } = verdict
  const leaked = new Set(leaks.flatMap(({ nodes }) => nodes.map((node) => node.nodeId))).size
  const isUnexplained = leaks.some((leak) => !leak.report)
  const wantsSnapshot = !panel.leaks.work && (doubtful.length > 0 || isUnexplained)
  return (
    <div className="scroller" tabIndex={0}>
      {leaked > 0 && (
        <Banner tone="error">
          {counted(leaked, 'finished node')} leaked
          {isUnexplained && ', unless only the Console or a shared constant holds on'}.
        </Banner>
      )}
      {!leaked && !unjudged && (
        <Banner tone="good">
          {doubtful.length
            ? 'No coordinator, model or component leaked.'
            : 'No leaks. A collection was confirmed, and nothing of the app’s holds a finished node.'}
        </Banner>
      )}
      {unjudged > 0 && (
        <Banner tone="warning">
          Could not judge {counted(unjudged, 'node')}: too many finished between two checks. Reload the app to start
          afresh.
        </Banner>
      )}
      {leaks.slice(0, MAX_LEAKS).map((leak, index) => (
        <LeakCard key={index} panel={panel} verdict={verdict} leak={leak} />
      ))}
      {leaks.length > MAX_LEAKS && <p className="note">{counted(leaks.length - MAX_LEAKS, 'more leak')}, not shown.</p>}
      {doubtful.length > 0 && (
        <p className="note doubtful">
          The DOM of {listed(doubtful.map((node) => node.route))} is still in memory. The browser keeps some by itself,
          so only a heap snapshot can tell whether the app does.
        </p>
      )}
      {excused.map(({ signature, summary, route, count }) => (
        <p key={signature} className="note">
          Not the app’s fault: {route}
          {count > 1 && ` and ${count - 1} more`}, <Prose text={summary} />.
        </p>
      ))}
      {wantsSnapshot && (
        <p className="note drop-zone">
          To see what holds what is left, take a heap snapshot now in the Memory panel, save it, and drop it here or{' '}
          <Link onClick={() => chooseFile((file) => panel.attempt(() => panel.importFile(file)))}>choose the file</Link>
          . Under <code>navscope open</code> this is done for you. The Console keeps whatever was logged to it, so clear
          it before a check.
        </p>
      )}
    </div>
  )
}

export function LeaksView({ panel }: { panel: Panel }) {
  const { work, problem } = panel.leaks
  const verdict = panel.leaks.verdict?.page === panel.follower.page ? panel.leaks.verdict : undefined
  return (
    <>
      {work && (
        <Banner tone="info">
          <progress value={work.share} aria-label={work.label} /> {work.label}
        </Banner>
      )}
      {problem && <Banner tone="warning">{problem}</Banner>}
      {verdict && <Findings panel={panel} verdict={verdict} />}
      {!verdict && !work && !problem && (
        <Empty title="Not checked yet">
          <p>
            Open a screen and leave it. A check then forces a garbage collection, and names each finished node that
            outlives it.
          </p>
          <button type="button" className="button" disabled={!panel.follower.agent} onClick={() => panel.checkLeaks()}>
            Check now
          </button>
        </Empty>
      )}
    </>
  )
}
