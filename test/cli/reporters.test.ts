import { dirname } from 'node:path'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { emptyVerdict } from '../../src/leaks/judge/verdict.ts'
import { summarize } from '../../src/cli/leaks/leak-run.ts'
import { paintFor, toJson } from '../../src/cli/output.ts'
import { chooseReporters } from '../../src/cli/reporters/choose-reporters.ts'
import { githubReport, githubSummary } from '../../src/cli/reporters/github.ts'
import { htmlReport } from '../../src/cli/reporters/html.ts'
import { junitReport } from '../../src/cli/reporters/junit.ts'
import { terminalReport } from '../../src/cli/reporters/terminal.ts'

function leakOf(text, route = text) {
  const location = { url: text, file: text, line: 3, column: 7, mapped: true }
  return {
    signature: text,
    cause: 'interval',
    summary: `held by ${text}`,
    hint: 'Stop it.',
    pending: false,
    location,
    path: [
      { text: 'a timer', suspect: false },
      { text, suspect: true, location },
    ],
    route,
    routes: [route],
    count: 1,
    nodes: [{ route, path: route, finishedBy: text, survivors: [{ kind: 'component', name: text }] }],
  }
}

const verdictOf = (leaks, judged = []) => ({
  ...emptyVerdict(),
  leaks,
  judged: new Map(judged.map((route) => [route, 1])),
})
const coverageOf = (visited, unreached = []) => ({
  visited,
  unreached: unreached.map((route) => ({ route, reason: 'Guarded.' })),
  skipped: [],
  pageErrors: [],
})
const unpainted = (_, text) => text

test('the terminal gives each leak in full, and the verdict last', () => {
  const run = summarize(
    [{ verdict: verdictOf([leakOf('poll', 'deals')], ['deals']), coverage: coverageOf(['deals'], ['orders']) }],
    [],
    true,
  )
  expect(terminalReport(run, unpainted).split('\n')).toEqual([
    '✖ deals is held by poll',
    '  Routes     deals',
    '  Each visit growth was not confirmed',
    '  Source     poll:3:7',
    '  Node       deals, finished by `poll`',
    '  Survives   component `poll`',
    '  Path       │ a timer',
    '             ▶ poll  poll:3:7',
    '  Fix        Stop it.',
    '  Signature  poll',
    '',
    'Routes not reached',
    '  - orders: Guarded.',
    '',
    '1 leak. Judged 1 finished node, from 1 of 2 routes.',
  ])
})

describe('hostile text stays text', () => {
  const text =
    '::error::x\r\n::stop-commands::x \u001b]0;title\u0007\u009b2J\u202e ##[error] %0A, ]]></failure><x a="\ud800\uffff&'
  const verdict = { ...verdictOf([leakOf(text)], [text]), doubts: [text] }
  const coverage = {
    visited: [text],
    unreached: [{ route: text, reason: text }],
    pageErrors: [{ route: text, message: text }],
  }
  const run = { ...summarize([{ verdict, coverage }], [], true), stale: [{ signature: text, reason: text }] }
  const CONTROL = /(?!\n)[\p{Cc}\p{Bidi_Control}]|##\[/u

  test('in the terminal', () => {
    const report = terminalReport(run, unpainted)
    expect(report).not.toMatch(CONTROL)
    expect(report.split('\n').filter((line) => line.trimStart().startsWith('::'))).toEqual([])
  })

  test('in JSON, which still parses to the same', () => {
    expect(toJson(run)).not.toMatch(CONTROL)
    expect(JSON.parse(toJson(run))).toEqual(run)
  })

  test('in HTML', () => {
    const markup = '`<img src=x onerror=alert(1)>` </pre><script>'
    const origin = { ...leakOf(markup).location, excerpt: [{ line: 3, text: markup }] }
    const leak = { ...leakOf(markup), origin, library: { name: markup }, growth: { bytes: 5, byVisit: [5, 10] } }
    const report = htmlReport({ ...run, leaks: [...run.leaks, leak], kept: [leak], notes: [markup] }, markup)
    const ours = 'html meta title style h1 p h2 ul li article pre code svg rect text'.split(' ')
    expect(new Set(report.match(/(?<=<)\w+/g))).toEqual(new Set(ours))
    expect(report).not.toMatch(CONTROL)
  })

  test("in GitHub's summary", () => {
    const summary = githubSummary(summarize([{ verdict }], [], true))
    expect(summary).toContain('&#60;/failure&#62;')
    expect(summary).not.toMatch(/<x |^::|<pre>(?:(?!<\/pre>)[^])*\n\n/m)
  })

  test('in JUnit', () => {
    const report = junitReport(run)
    expect(report).not.toMatch(CONTROL)
    expect(report).not.toMatch(/[\p{Cs}\uffff]|&(?!#\d+;)|\]\]>/u)
    expect(report.match(/<\w+/g).join('')).toBe(
      '<testsuites<testsuite<testcase<failure<testcase<skipped<testcase<error',
    )
  })

  test('in GitHub annotations', () => {
    const lines = githubReport(run).split('\n')
    expect(lines.join('')).not.toMatch(CONTROL)
    const heads = lines.map((line) => line.split('::')[1].replace(/=[^,]*/g, ''))
    expect(heads).toEqual([
      'error file,line,col,title',
      'error title',
      'warning title',
      'warning title',
      'warning title',
    ])
    expect(lines[0]).toContain('%250A%2C')
  })
})

describe('a baseline entry is stale', () => {
  const entries = ['deals', 'orders', 'removed', undefined].map((route) => ({
    signature: `was in ${route}`,
    route,
    reason: 'Known',
  }))
  const staleIn = (scenario, isWhole) => summarize([scenario], entries, isWhole).stale.map(({ route }) => route)
  const visit = {
    verdict: { ...verdictOf([], ['deals']), measured: ['deals'] },
    coverage: coverageOf(['deals'], ['orders']),
  }

  test('after a visit of everything, unless its route was out of reach', () => {
    expect(staleIn(visit, true)).toEqual(['deals', 'removed', undefined])
  })

  test('in a shard or a recording, only if its route was judged', () => {
    expect(staleIn(visit, false)).toEqual(['deals'])
    expect(staleIn({ file: 'a.json', verdict: visit.verdict }, false)).toEqual(['deals'])
  })

  test('never while its route leaks by another holder, which may hide it', () => {
    expect(staleIn({ file: 'a.json', verdict: verdictOf([leakOf('deals')], ['deals']) }, false)).toEqual([])
  })

  test("never if its route's growth was not measured", () => {
    const unmeasured = { ...visit, verdict: { ...visit.verdict, measured: ['home'] } }
    expect([staleIn(unmeasured, true), staleIn(unmeasured, false)]).toEqual([['removed'], []])
  })

  test('never in a run with a doubt', () => {
    expect(staleIn({ ...visit, verdict: { ...visit.verdict, doubts: ['The tab crashed.'] } }, true)).toEqual([])
  })
})

describe('a leak with an origin', () => {
  const withOrigin = (name) => ({
    ...leakOf(`library(chart.js):${name}`, name),
    grows: true,
    holders: ['variable:chart.js#instances'],
    origin: { url: name, file: `src/${name}.tsx`, line: 11, column: 5, mapped: true },
  })
  const found = [{ verdict: verdictOf([withOrigin('sales'), withOrigin('stock')]) }]
  const routesLeft = (entry) => summarize(found, [{ ...entry, reason: 'Known' }], true).leaks.map(({ route }) => route)

  test('is accepted by an entry that knows only its holder', () => {
    expect(routesLeft({ signature: 'variable:chart.js#instances' })).toEqual([])
  })

  test('is not accepted by the entry of another origin with the same holder', () => {
    expect(routesLeft({ signature: 'library(chart.js):sales', holders: ['variable:chart.js#instances'] })).toEqual([
      'stock',
    ])
  })

  test('is annotated there, in GitHub and in JUnit', () => {
    const run = summarize([{ ...found[0], coverage: coverageOf(['sales']) }], [], true)
    expect(githubReport(run)).toContain('file=src/sales.tsx,line=11,col=5')
    expect(junitReport(run)).toContain('file="src/sales.tsx" line="11"')
  })
})

test('a proved leak outranks a doubt, and a doubt outranks an accepted leak', () => {
  const scenarios = [{ verdict: { ...verdictOf([leakOf('poll')]), doubts: ['It diverged.'] } }]
  expect(summarize(scenarios, [], true).status).toBe('found')
  expect(summarize(scenarios, [{ signature: 'poll', reason: 'Known' }], true).status).toBe('could-not-judge')
})

test('the terminal reporter runs unless a document takes standard output', () => {
  const names = (...args) => chooseReporters(...args).map(({ name }) => name)
  expect(names([], false)).toEqual(['terminal'])
  expect(names(['junit=a=b.xml', 'github'], false)).toEqual(['junit', 'github', 'terminal'])
  expect(names(['json', 'junit=a.xml'], true)).toEqual(['json', 'junit'])
  expect(() => names(['github'], true)).toThrow('github and json cannot share standard output')
  expect(() => names(['constructor'], false)).toThrow('There is no reporter "constructor"')
})

test.each([
  [{ isTTY: true }, {}, true],
  [{ isTTY: true }, { NO_COLOR: '1' }, false],
  [{ isTTY: true }, { TERM: 'dumb' }, false],
  [{}, {}, false],
  [{}, { FORCE_COLOR: '1' }, true],
])('colour on %j with %j: %s', (stream, env, isOn) => {
  expect(paintFor(stream, env)('red', 'x')).toBe(isOn ? '\u001b[31mx\u001b[39m' : 'x')
})

test("an annotation's file counts from the repository's root, whatever the working directory", () => {
  vi.stubEnv('GITHUB_WORKSPACE', dirname(dirname(import.meta.dirname)) + '/..')
  onTestFinished(() => vi.unstubAllEnvs())
  const run = summarize([{ verdict: verdictOf([leakOf('package.json')]) }], [], true)
  expect(githubReport(run)).toMatch(/^::error file=[^/,]+\/package\.json,line=3/)
})
