import { accessSync, constants, statSync } from 'node:fs'
import { delimiter, join } from 'node:path'

/**
 * The paths at which to look for a browser. Google Chrome comes first: on GitHub's Ubuntu runners, `chromium` cannot
 * start its sandbox.
 */
function candidates(env: NodeJS.ProcessEnv): string[] {
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean)
  const onPath = (...commands: string[]) =>
    commands.flatMap((command) => folders.map((folder) => join(folder, command)))
  const onMac = (name: string) =>
    ['/Applications', join(env.HOME ?? '/', 'Applications')].map((folder) =>
      join(folder, `${name}.app`, 'Contents/MacOS', name),
    )
  const onWindows = [env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA].flatMap((folder) =>
    folder ? [join(folder, 'Google/Chrome/Application/chrome.exe')] : [],
  )
  return [
    ...onPath('google-chrome', 'google-chrome-stable'),
    ...onMac('Google Chrome'),
    ...onWindows,
    '/opt/google/chrome/chrome',
    ...onPath('chromium', 'chromium-browser', 'chrome', 'chrome.exe'),
    ...onMac('Chromium'),
  ]
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK)
    return statSync(path).isFile()
  } catch {
    return false
  }
}

/** The browser that `CHROME_PATH` names, else Google Chrome, else Chromium. Throws if `CHROME_PATH` is wrong. */
export function findChrome(env: NodeJS.ProcessEnv = process.env): string | undefined {
  if (env.CHROME_PATH) {
    if (isProgram(env.CHROME_PATH)) return env.CHROME_PATH
    throw new Error(`CHROME_PATH is "${env.CHROME_PATH}", which is not a program. Point it at Chrome, or unset it.`)
  }
  return candidates(env).find(isProgram)
}
