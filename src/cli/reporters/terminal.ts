import { describeKept, leakDetails, leakTitle, type Paint } from '../../automation/leaks/describe-leak.ts'
import { counted, plain } from '../../automation/plain-text.ts'
import { describeHeldBack } from '../../automation/network/describe-held.ts'
import type { LeakRun } from '../leak-run.ts'

export function lastLine(
  { status, leaks, accepted, judged, visited, unreached, skipped, incomplete, recordings }: LeakRun,
  paint: Paint,
): string {
  const headline = {
    clean: paint('green', accepted.length > 0 ? 'No new leaks.' : 'No leaks.'),
    found: paint('red', `${counted(leaks.length, 'leak')}.`),
    'could-not-judge': paint('yellow', 'Could not judge.'),
  }[status]
  const routes = visited.length + unreached.length + skipped.length
  const source =
    recordings.length > 0
      ? counted(recordings.length, 'recording')
      : `${visited.length} of ${counted(routes, incomplete ? 'known route' : 'route')}`
  return `${paint('bold', headline)}${judged > 0 ? ` Judged ${counted(judged, 'finished node')}, from ${source}.` : ''}`
}

/** The run for a person: each leak in full, then what else deserves a look, and the verdict last. */
export function terminalReport(run: LeakRun, paint: Paint): string {
  const section = (title: string, lines: string[]) =>
    lines.length > 0 ? [[title, ...lines.map((line) => `  - ${plain(line)}`)].join('\n')] : []
  const leaks = run.leaks.map((leak) => {
    const files = run.recordings.filter(({ signatures }) => signatures.includes(leak.signature)).map(({ file }) => file)
    const seenIn = run.recordings.length > 1 ? [`${paint('dim', 'Seen in   ')} ${plain(files.join(', '))}`] : []
    const title = `${paint('red', '✖')} ${paint('bold', leakTitle(leak))}`
    return [title, ...[...leakDetails(leak, paint), ...seenIn].map((line) => `  ${line}`)].join('\n')
  })
  return [
    ...leaks,
    ...section(
      'Accepted by the baseline',
      run.accepted.map((leak) => `${leakTitle(leak)}: ${leak.reason}`),
    ),
    ...section(
      paint('yellow', 'Stale baseline entries, which no longer leak: remove them'),
      run.stale.map((entry) => entry.signature),
    ),
    ...section('Kept by a library, which fails only under --strict', run.kept.map(describeKept)),
    ...section(
      "Not the app's fault",
      run.excused.map(({ count, summary }) => `${counted(count, 'node')} ${summary}`),
    ),
    ...section(
      paint('yellow', 'Page errors, which may hide a leak'),
      run.pageErrors.map(({ route, message }) => `${route}: ${message}`),
    ),
    ...section(
      paint('yellow', 'Routes not reached'),
      run.unreached.map(({ route, reason }) => `${route}: ${reason}`),
    ),
    ...section(
      paint('yellow', 'Routes skipped'),
      run.skipped.map(({ route, reason }) => `${route}: ${reason}`),
    ),
    ...section('There may be more routes', run.incomplete ? [run.incomplete] : []),
    ...section('Writes held back', run.heldBack.map(describeHeldBack)),
    ...section('Notes', run.notes),
    ...section(paint('yellow', 'Not judged'), run.doubts),
    lastLine(run, paint),
  ].join('\n\n')
}
