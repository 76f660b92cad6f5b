import { leakDetails, leakTitle } from '../../automation/leaks/report/describe-leak.ts'
import { plain } from '../../automation/plain-text.ts'
import type { Leak } from '../../leaks/judge/verdict.ts'
import { describeHeldBack } from '../../automation/network/describe-held.ts'
import type { LeakRun } from '../leaks/leak-run.ts'

interface TestCase {
  name: string
  leaks?: Leak[]
  doubts?: string[]
  skipped?: string
}

/** Escapes text for XML. XML 1.0 cannot represent control characters, lone surrogates, U+FFFE or U+FFFF at all. */
function xml(text: string): string {
  return plain(text)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`)
}

function testCases({ leaks, doubts, recordings, visited, unreached, skipped, incomplete }: LeakRun): TestCase[] {
  if (recordings.length > 0) {
    return recordings.map(({ file, signatures, doubts: own }) => ({
      name: file,
      leaks: leaks.filter((leak) => signatures.includes(leak.signature)),
      doubts: own,
    }))
  }
  const judged = [...new Set([...visited, ...leaks.flatMap(({ routes }) => routes)])]
  return [
    ...judged.map((name) => ({ name, leaks: leaks.filter((leak) => leak.routes.includes(name)) })),
    ...[...unreached, ...skipped].map(({ route, reason }) => ({ name: route, skipped: reason })),
    ...(incomplete ? [{ name: 'any other route', skipped: incomplete }] : []),
    ...(doubts.length > 0 ? [{ name: 'the run', doubts }] : []),
  ]
}

/** A test case gets only one outcome, because many JUnit viewers show only the first. */
function outcomeOf({ leaks = [], doubts = [], skipped }: TestCase): string | undefined {
  if (leaks.length > 0) {
    const lines = [...leaks.flatMap((leak) => [leakTitle(leak), ...leakDetails(leak), '']), ...doubts]
    return `<failure type="leak" message="${xml(leaks.map(leakTitle).join('; '))}">${lines.map(xml).join('\n')}</failure>`
  }
  if (doubts.length > 0) return `<error type="could-not-judge" message="${xml(doubts.join(' '))}"/>`
  return skipped === undefined ? undefined : `<skipped message="${xml(skipped)}"/>`
}

/** The run as JUnit XML, with a test case for each recording or route. */
export function junitReport(run: LeakRun): string {
  const cases = testCases(run).map((each) => ({ ...each, outcome: outcomeOf(each) }))
  const count = (tag: string) => cases.filter(({ outcome }) => outcome?.startsWith(`<${tag} `)).length
  const totals = `name="navscope leaks" tests="${cases.length}" failures="${count('failure')}" errors="${count('error')}"`
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite ${totals} skipped="${count('skipped')}">`,
    ...cases.map(({ name, outcome, leaks }) => {
      const origin = leaks?.find((leak) => leak.origin)?.origin
      const place = origin ? ` file="${xml(origin.file)}" line="${origin.line}"` : ''
      const start = `    <testcase classname="navscope.leaks" name="${xml(name)}"${place}`
      return outcome ? `${start}>\n      ${outcome}\n    </testcase>` : `${start}/>`
    }),
    ...(run.heldBack.length > 0
      ? [
          `    <system-out>${run.heldBack.map((held) => xml(`Held back at ${describeHeldBack(held)}`)).join('\n')}</system-out>`,
        ]
      : []),
    '  </testsuite>',
    '</testsuites>',
  ].join('\n')
}
