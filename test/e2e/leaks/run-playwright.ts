import { createRequire } from 'node:module'
import { findChrome } from '../../../src/automation/browser/find-chrome.ts'
import { startNode } from './run-node.ts'

const specsOf = (suite) => [...(suite.specs ?? []), ...(suite.suites ?? []).flatMap(specsOf)]

/** Runs the Playwright project in a folder, and gives the result of each of its tests, by title. */
export async function runPlaywright(cwd, env) {
  const cli = createRequire(import.meta.url).resolve('@playwright/test/cli')
  const options = { cwd, env: { ...env, CHROME_PATH: findChrome() } }
  const report = JSON.parse((await startNode([cli, 'test', '--reporter', 'json'], options).ended).stdout)
  if (report.errors.length > 0) throw new Error(report.errors[0].message)
  return Object.fromEntries(specsOf(report).map(({ title, tests }) => [title, tests[0].results[0]]))
}
