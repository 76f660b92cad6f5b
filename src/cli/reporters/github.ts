import { leakDetails, leakTitle } from '../../automation/leaks/describe-leak.ts'
import { plain } from '../../automation/plain-text.ts'
import { describeHeldBack } from '../../automation/network/describe-held.ts'
import type { LeakRun } from '../leak-run.ts'

function annotation(
  level: 'error' | 'warning' | 'notice',
  properties: Record<string, string | number>,
  lines: string[],
): string {
  const escape = (text: string, special: RegExp) => plain(text).replace(special, encodeURIComponent)
  const fields = Object.entries(properties).map(([key, value]) => `${key}=${escape(String(value), /[%:,]/g)}`)
  return `::${level} ${fields.join(',')}::${lines.map((line) => escape(line, /%/g)).join('%0A')}`
}

/** The run as GitHub Actions annotations, which show beside the leaking line in a pull request. */
export function githubReport({
  leaks,
  doubts,
  stale,
  unreached,
  skipped,
  incomplete,
  pageErrors,
  heldBack,
}: LeakRun): string {
  return [
    ...leaks.map((leak) => {
      const location = leak.origin ?? leak.location
      const place = location && { file: location.file, line: location.line, col: location.column }
      return annotation('error', { ...place, title: `Leak: ${leakTitle(leak)}` }, leakDetails(leak))
    }),
    ...doubts.map((doubt) => annotation('error', { title: 'Could not judge leaks' }, [doubt])),
    ...stale.map(({ signature }) =>
      annotation('warning', { title: 'Stale baseline entry' }, [`${signature} no longer leaks. Remove it.`]),
    ),
    ...unreached.map(({ route, reason }) => annotation('warning', { title: `Route not reached: ${route}` }, [reason])),
    ...skipped.map(({ route, reason }) => annotation('notice', { title: `Route skipped: ${route}` }, [reason])),
    ...(incomplete ? [annotation('notice', { title: 'There may be more routes' }, [incomplete])] : []),
    ...(heldBack.length > 0
      ? [annotation('notice', { title: 'Writes held back' }, heldBack.map(describeHeldBack))]
      : []),
    ...pageErrors.map(({ route, message }) => annotation('warning', { title: `Page error at ${route}` }, [message])),
  ].join('\n')
}
