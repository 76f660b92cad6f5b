import { existsSync } from 'node:fs'
import { relative, resolve, sep } from 'node:path'
import { leakDetails, leakTitle, unpainted } from '../../automation/leaks/report/describe-leak.ts'
import { plain } from '../../automation/plain-text.ts'
import { describeHeldBack } from '../../automation/network/describe-held.ts'
import type { LeakRun } from '../leaks/leak-run.ts'
import { lastLine, sectionsOf } from './sections.ts'

/** GitHub's size limit for the summary of one step. */
const LARGEST_SUMMARY = 1024 * 1024

/** GitHub resolves an annotation's file from the repository's root, whatever the step's `working-directory` is. */
function fromWorkspace(file: string): string {
  const workspace = process.env.GITHUB_WORKSPACE
  return workspace && existsSync(file) ? relative(workspace, resolve(file)).replaceAll(sep, '/') : file
}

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
      const place = location && { file: fromWorkspace(location.file), line: location.line, col: location.column }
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

/** The run as a job's summary, which has every leak: GitHub shows only ten annotations of a kind for a step. */
export function githubSummary(run: LeakRun): string {
  // Inside an HTML block with no blank line, nothing is read as Markdown, so only HTML needs escaping.
  const escape = (text: string) => plain(text).replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`)
  const blocks = [
    `<h2>Navscope: ${escape(lastLine(run, unpainted))}</h2>`,
    ...run.leaks.map(
      (leak) =>
        `<details><summary>${escape(leakTitle(leak))}</summary><pre>${leakDetails(leak).map(escape).join('\n')}</pre></details>`,
    ),
    ...sectionsOf(run).map(
      ({ title, items }) => `<h3>${title}</h3><ul>${items.map((item) => `<li>${escape(item)}</li>`).join('')}</ul>`,
    ),
  ]
  let bytes = 0
  const fitting = blocks.filter((block) => {
    bytes += Buffer.byteLength(block) + 2
    return bytes < LARGEST_SUMMARY - 1_000
  })
  return `${[...fitting, ...(fitting.length < blocks.length ? ["<p>The rest is in the step's log.</p>"] : [])].join('\n\n')}\n`
}
