import {
  describeAccepted,
  describeKept,
  routeWithUrl,
  type Paint,
} from '../../automation/leaks/report/describe-leak.ts'
import { describeHeldBack } from '../../automation/network/describe-held.ts'
import { counted } from '../../automation/plain-text.ts'
import type { LeakRun } from '../leaks/leak-run.ts'

/** The verdict in one line. */
export function lastLine(run: LeakRun, paint: Paint): string {
  const { status, leaks, accepted, judged, visited, unreached, skipped, incomplete, recordings, confirms } = run
  const headline = {
    clean: paint('green', confirms ? 'The leak has gone.' : accepted.length > 0 ? 'No new leaks.' : 'No leaks.'),
    found: paint('red', confirms ? 'The leak is still there.' : `${counted(leaks.length, 'leak')}.`),
    'could-not-judge': paint('yellow', 'Could not judge.'),
  }[status]
  const routes = visited.length + unreached.length + skipped.length
  const source =
    recordings.length > 0
      ? counted(recordings.length, 'recording')
      : `${visited.length} of ${counted(routes, incomplete ? 'known route' : 'route')}`
  // A run that was stopped has not listed its routes.
  const from = recordings.length + routes > 0 ? `, from ${source}` : ''
  return `${paint('bold', headline)}${judged > 0 ? ` Judged ${counted(judged, 'finished node')}${from}.` : ''}`
}

/** What a report lists besides the leaks. Each item may contain text from the page, which the reporter must escape. */
export function sectionsOf(run: LeakRun): { title: string; items: string[]; isWarning: boolean }[] {
  const at = (route: string, text: string) => `${routeWithUrl(route, run.urls)}: ${text}`
  const sections: [title: string, items: string[], isWarning?: true][] = [
    ['Accepted by the baseline', run.accepted.map(describeAccepted)],
    ['Stale baseline entries, which no longer leak: remove them', run.stale.map(({ signature }) => signature), true],
    ['Kept by a library, which fails only under --strict', run.kept.map(describeKept)],
    ["Not the app's fault", run.excused.map(({ count, summary }) => `${counted(count, 'node')} ${summary}`)],
    ['Page errors, which may hide a leak', run.pageErrors.map(({ route, message }) => at(route, message)), true],
    ['Routes not reached', run.unreached.map(({ route, reason }) => at(route, reason)), true],
    ['Routes skipped', run.skipped.map(({ route, reason }) => at(route, reason)), true],
    ['There may be more routes', run.incomplete ? [run.incomplete] : []],
    ['Writes held back', run.heldBack.map(describeHeldBack)],
    ['Notes', run.notes],
    ['Not judged', run.doubts, true],
  ]
  return sections.flatMap(([title, items, isWarning]) =>
    items.length > 0 ? { title, items, isWarning: !!isWarning } : [],
  )
}
