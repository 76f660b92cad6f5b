import { describeKeptSize } from '../../leaks/judge/describe-cost.ts'
import { statusOf } from '../../leaks/judge/verdict.ts'
import { changesSince, type CheckOutcome } from '../model/leaks/leak-check.ts'
import type { Panel } from '../model/panel.ts'
import { Banner, chooseFile, Empty, Link } from '../parts/controls.tsx'
import { counted, Prose } from '../parts/wording.tsx'
import { LeakCard, listed } from './leak-card.tsx'

const MAX_LEAKS = 100

function GrowthNote({ panel, verdict: { growth } }: { panel: Panel; verdict: CheckOutcome }) {
  if (growth) {
    const seen =
      growth.measured > 0 ? `Visited ${counted(growth.measured, 'route')} again.` : 'No screen was visited again.'
    return [seen, ...growth.doubts, ...growth.notes].map((text, index) => (
      <p key={index} className="note growth-note">
        <Prose text={text} />
      </p>
    ))
  }
  return (
    <p className="note growth-note">
      Growth was not measured, so what holds nothing of a screen was not seen.{' '}
      {panel.host.measureGrowth ? (
        <>
          <button type="button" className="button" disabled={!!panel.leaks.work} onClick={() => panel.measureGrowth()}>
            Measure growth
          </button>{' '}
          opens each screen that you have left several times more, and sends no write. Then it reloads the page, so what
          you have typed is lost.
        </>
      ) : (
        <Prose text="That takes `navscope open` or `navscope leaks`." />
      )}
    </p>
  )
}

function CheckButton({ panel, children }: { panel: Panel; children: string }) {
  const isBusy = !panel.follower.agent || !!panel.leaks.work
  return (
    <button type="button" className="button" disabled={isBusy} onClick={() => panel.checkLeaks()}>
      {children}
    </button>
  )
}

function Findings({ panel, verdict }: { panel: Panel; verdict: CheckOutcome }) {
  const { leaks, doubtful, kept, excused, unjudged } = verdict
  const leaked = new Set(leaks.flatMap(({ nodes }) => nodes.map((node) => node.nodeId))).size
  const hasGrowthOnly = leaks.some(({ nodes }) => nodes.length === 0)
  const isUnexplained = leaks.some((leak) => !leak.report)
  const status = statusOf({ leaks, doubts: verdict.growth?.doubts ?? [] })
  const wantsSnapshot = !panel.leaks.work && (doubtful.length > 0 || isUnexplained)
  const { finished, collected } = changesSince(verdict)
  const have = (count: number, noun: string) => `${counted(count, noun)} ${count === 1 ? 'has' : 'have'}`
  return (
    <div className="scroller" tabIndex={0}>
      {finished + collected > 0 && (
        <Banner tone="info">
          {finished > 0 && `${have(finished, 'node')} finished since this check. `}
          {collected > 0 && `${have(collected, 'leaked node')} been collected after all. `}
          <CheckButton panel={panel}>Check again</CheckButton>
        </Banner>
      )}
      {leaked > collected && !hasGrowthOnly && (
        <Banner tone="error">
          {counted(leaked - collected, 'finished node')} leaked
          {isUnexplained && ', unless only the Console or a shared constant holds on'}.
        </Banner>
      )}
      {hasGrowthOnly && <Banner tone="error">Found {counted(leaks.length, 'leak')}.</Banner>}
      {status === 'could-not-judge' && <Banner tone="warning">Could not judge growth.</Banner>}
      {status === 'clean' && !unjudged && !finished && (
        <Banner tone={doubtful.length ? 'warning' : 'good'}>
          {doubtful.length
            ? 'No coordinator, model or component leaked, but some DOM is not explained yet.'
            : 'No leaks. A collection was confirmed, and nothing of the app’s holds a finished node.'}
        </Banner>
      )}
      {unjudged > 0 && (
        <Banner tone="warning">
          Could not judge {counted(unjudged, 'node')}: too many finished between two checks. Reload the app to start
          afresh.
        </Banner>
      )}
      <GrowthNote panel={panel} verdict={verdict} />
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
      {kept.map((report) => (
        <p key={report.signature} className="note">
          Kept of {report.route}: {describeKeptSize(report)}. <Prose text={report.hint} />
        </p>
      ))}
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
  const { work, problem, measuring } = panel.leaks
  const verdict = panel.leaks.verdictOn(panel.follower.page)
  return (
    <>
      {work && (
        <Banner tone="info">
          <progress value={work.share} aria-label={work.label} /> {work.label}{' '}
          {measuring && (
            <button type="button" className="button" onClick={() => measuring.abort()}>
              Cancel
            </button>
          )}
        </Banner>
      )}
      {problem && (
        <Banner tone="warning">
          {problem} {!verdict && <CheckButton panel={panel}>Try again</CheckButton>}
        </Banner>
      )}
      {verdict && <Findings panel={panel} verdict={verdict} />}
      {!verdict && !work && !problem && (
        <Empty title="Not checked yet">
          <p>
            Open a screen and leave it. A check then forces a garbage collection, and names each finished node that
            outlives it.
          </p>
          <CheckButton panel={panel}>Check now</CheckButton>
        </Empty>
      )}
    </>
  )
}
