import { main, runTool } from './run.js'
import { provideChrome, setUp } from './set-up.js'

await main(async () => {
  setUp()
  await provideChrome()
  const passed = runTool('vitest/vitest.mjs', ['run', '--project', '!frameworks', ...process.argv.slice(2)], {
    env: { NAVSCOPE_IS_BUILT: '1' },
  })
  process.exitCode = passed ? 0 : 1
})
