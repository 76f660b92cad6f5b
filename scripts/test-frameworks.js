import { join } from 'node:path'
import { main, root, runTool } from './run.js'
import { installPackages, provideChrome, setUp } from './set-up.js'

await main(async () => {
  setUp()
  installPackages(join(root, 'test/frameworks'))
  await provideChrome()
  const args = ['run', '--project', 'frameworks', ...process.argv.slice(2)]
  process.exitCode = runTool('vitest/vitest.mjs', args, { env: { NAVSCOPE_IS_BUILT: '1' } }) ? 0 : 1
})
