import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { findChrome } from '../../../src/automation/browser/find-chrome.ts'
import { launchChrome } from '../../../src/automation/browser/launch-chrome.ts'

vi.mock('node:fs', async (original) => {
  const fs = await original()
  return { ...fs, rmSync: vi.fn(fs.rmSync) }
})

function program(path, script = '') {
  const folder = mkdtempSync(join(tmpdir(), 'programs-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  writeFileSync(join(folder, path), `#!/bin/sh\n${script}`, { mode: 0o755 })
  return { folder, path: join(folder, path) }
}

test('Google Chrome is preferred to a Chromium that comes before it on PATH', () => {
  const [chromium, google] = [program('chromium'), program('google-chrome')]
  expect(findChrome({ PATH: [chromium.folder, google.folder].join(delimiter) })).toBe(google.path)
})

test('a Chrome that does not start is quoted, with the flags that it was given', async () => {
  const { path } = program(
    'chrome',
    'for last; do case $last in --mine*) echo "No usable sandbox! $last" >&2;; esac; done; exit 1',
  )
  vi.stubEnv('CHROME_PATH', path)
  onTestFinished(() => vi.unstubAllEnvs())
  await expect(launchChrome({ args: ['--mine=1'] })).rejects.toThrow(
    'It said: No usable sandbox! --mine=1 Give it flags',
  )
})

test('a profile that cannot be deleted is only a warning', async () => {
  const browser = await launchChrome()
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true)
  onTestFinished(() => write.mockRestore())
  vi.mocked(rmSync).mockImplementationOnce((folder) => {
    onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 10 }))
    throw Object.assign(new Error('locked'), { code: 'EBUSY' })
  })
  await browser.close()
  await expect.poll(() => write.mock.calls.join()).toContain("Could not delete Chrome's temporary profile")
})
