import { leakDetails, leakTitle, type Paint } from '../../automation/leaks/report/describe-leak.ts'
import { plain } from '../../automation/plain-text.ts'
import type { LeakRun } from '../leaks/leak-run.ts'
import { lastLine, sectionsOf } from './sections.ts'

/** The run for a person: each leak in full, then what else deserves a look, and the verdict last. */
export function terminalReport(run: LeakRun, paint: Paint): string {
  const leaks = run.leaks.map((leak) => {
    const files = run.recordings.filter(({ signatures }) => signatures.includes(leak.signature)).map(({ file }) => file)
    const seenIn = run.recordings.length > 1 ? [`${paint('dim', 'Seen in   ')} ${plain(files.join(', '))}`] : []
    const title = `${paint('red', '✖')} ${paint('bold', leakTitle(leak))}`
    return [title, ...[...seenIn, ...leakDetails(leak, paint)].map((line) => `  ${line}`)].join('\n')
  })
  const sections = sectionsOf(run).map(({ title, items, isWarning }) =>
    [isWarning ? paint('yellow', title) : title, ...items.map((item) => `  - ${plain(item)}`)].join('\n'),
  )
  return [...leaks, ...sections, lastLine(run, paint)].join('\n\n')
}
