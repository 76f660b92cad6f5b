import { availableParallelism } from 'node:os'
import { crx } from '@crxjs/vite-plugin'
import react from '@vitejs/plugin-react'
import { defineConfig, type ViteUserConfig } from 'vitest/config'
import manifest from './manifest.json' with { type: 'json' }
import project from './package.json' with { type: 'json' }
import { sourceAliases } from './scripts/source-aliases.js'

const extension = (): ViteUserConfig => ({
  // Relative, so that the panel also works as a page under any path.
  base: './',
  plugins: [react(), crx({ manifest: { ...manifest, version: project.version } })],
  build: {
    emptyOutDir: true,
    modulePreload: false,
    chunkSizeWarningLimit: 1_000,
    // The manifest does not name the panel, and crxjs leaves out what it does not name.
    rolldownOptions: { input: 'src/devtools/panel.html' },
  },
})

const IN_BROWSER = { testTimeout: 300_000, hookTimeout: 360_000, expect: { poll: { timeout: 20_000 } } }

/** These start many browsers or installers, or put one under a long load. `npm test` has no time for them. */
const THOROUGH = [
  'test/sources/causes.test.ts',
  'test/sources/contract.test.ts',
  'test/e2e/sources/apps.test.ts',
  'test/e2e/attach/commands.test.ts',
  'test/e2e/causes/commands.test.ts',
  'test/e2e/leaks/clients.test.ts',
  'test/e2e/leaks/playwright.test.ts',
  'test/e2e/leaks/subtle.test.ts',
  'test/e2e/network/commands.test.ts',
  'test/e2e/network/panel.test.ts',
  'test/e2e/package/install.test.ts',
  'test/e2e/panel/bridge.test.ts',
  'test/e2e/panel/growth.test.ts',
  'test/e2e/pictures/assertions.test.ts',
  'test/e2e/recordings/search.test.ts',
  'test/e2e/released.test.ts',
  'test/e2e/whole/cli.test.ts',
]

const tests: ViteUserConfig = {
  resolve: { alias: sourceAliases },
  test: {
    // The default leaves one of two cores idle.
    maxWorkers: Math.max(2, Math.floor(availableParallelism() / 2)),
    tags: [{ name: 'exhaustive' }],
    globalSetup: 'test/e2e/support/build-once.ts',
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['test/**/*.test.{ts,tsx}'],
          exclude: ['test/e2e/**', 'test/frameworks/**', ...THOROUGH],
          testTimeout: 60_000,
        },
      },
      { extends: true, test: { name: 'e2e', include: ['test/e2e/**/*.test.ts'], exclude: THOROUGH, ...IN_BROWSER } },
      { extends: true, test: { name: 'thorough', include: THOROUGH, ...IN_BROWSER } },
      // These need the packages of test/frameworks, which `npm run test:frameworks` installs.
      { extends: true, test: { name: 'frameworks', include: ['test/frameworks/*.test.ts'], ...IN_BROWSER } },
    ],
  },
}

export default defineConfig(({ command }) => (command === 'build' ? extension() : tests))
