import { main, runTool } from './run.js'
import { provideChrome, setUp } from './set-up.js'

const chosen = process.argv.slice(2)
const projects = chosen.includes('--project') ? [] : ['--project', 'unit', '--project', 'e2e']

await main(async () => {
  setUp()
  await provideChrome()
  const passed = runTool('vitest/vitest.mjs', ['run', ...projects, ...chosen], {
    env: { NAVSCOPE_IS_BUILT: '1' },
  })
  process.exitCode = passed ? 0 : 1
})
