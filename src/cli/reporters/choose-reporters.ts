import { appendFileSync } from 'node:fs'
import { unpainted, type Paint } from '../../automation/leaks/report/describe-leak.ts'
import type { LeakRun } from '../leaks/leak-run.ts'
import { paintFor, print, printJson, toJson } from '../output.ts'
import { writeFile } from '../../automation/write-file.ts'
import { githubReport, githubSummary } from './github.ts'
import { htmlReport } from './html.ts'
import { junitReport } from './junit.ts'
import { terminalReport } from './terminal.ts'

const REPORTERS = {
  terminal: terminalReport,
  json: toJson,
  junit: junitReport,
  github: githubReport,
  html: (run, _paint, subject) => htmlReport(run, subject),
} satisfies Record<string, (run: LeakRun, paint: Paint, subject: string) => string>

/** A reporter, and the file that it writes to instead of standard output. */
export interface ReporterChoice {
  name: keyof typeof REPORTERS
  file?: string | undefined
}

/**
 * Reads the values of `--reporter`. The terminal reporter is added unless JSON, JUnit or HTML goes to standard output.
 */
export function chooseReporters(values: readonly string[], json: boolean): ReporterChoice[] {
  const choices = [...new Set([...values, ...(json ? ['json'] : [])])].map((value) => {
    const [, name = '', file] = /^([^=]*)(?:=(.+))?$/s.exec(value) ?? []
    if (Object.hasOwn(REPORTERS, name)) return { name, file } as ReporterChoice
    throw new Error(
      `There is no reporter "${value}". Give terminal, json, junit, github or html, and for a file junit=leaks.xml.`,
    )
  })
  const printed = choices.filter(({ file }) => file === undefined).map(({ name }) => name)
  const hasDocument = printed.some((name) => name === 'json' || name === 'junit' || name === 'html')
  if (hasDocument && printed.length > 1) {
    throw new Error(
      `${printed.join(' and ')} cannot share standard output. Give a file, as in --reporter junit=leaks.xml.`,
    )
  }
  return hasDocument || printed.includes('terminal') ? choices : [...choices, { name: 'terminal' }]
}

/** Prints to standard output first, so that the result is not lost if a file cannot be written. */
export function report(run: LeakRun, choices: readonly ReporterChoice[], subject: string): void {
  for (const { name } of choices.filter(({ file }) => file === undefined)) {
    if (name === 'json') printJson(run)
    else print(REPORTERS[name](run, paintFor(process.stdout), subject))
  }
  for (const { name, file } of choices) {
    if (file !== undefined) writeFile(file, `${REPORTERS[name](run, unpainted, subject)}\n`)
  }
  const summary = process.env.GITHUB_STEP_SUMMARY
  if (summary && choices.some(({ name }) => name === 'github')) appendFileSync(summary, githubSummary(run))
}
