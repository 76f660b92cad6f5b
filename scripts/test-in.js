// Runs the history and view tests, or the files that are named, in a browser other than Chromium.
import { provideFirefox } from './firefox.js'
import { main, runTool } from './run.js'
import { installPackages } from './set-up.js'

const [browser, ...args] = process.argv.slice(2)

await main(() => {
  installPackages()
  if (browser === 'firefox') provideFirefox()
  const chosen = args.some((arg) => arg.startsWith('test/')) ? args : ['test/e2e/history', 'test/e2e/views', ...args]
  const passed = runTool('vitest/vitest.mjs', ['run', ...chosen], { env: { NAVSCOPE_BROWSER: browser } })
  process.exitCode = passed ? 0 : 1
})
