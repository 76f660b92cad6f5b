import type { ChromeApp } from '../browser/chrome-app.ts'

/** A first screen that asks for a password. */
export interface SignInWall {
  /** With a route after `#`, but with no query or other hash, which may hold a token. */
  path: string
  /** Whether the app went there from the URL that it was opened at. */
  isRedirect: boolean
}

const ADDRESS_IF_ASKING = `[...document.querySelectorAll('input[type=password]')].some((one) => one.checkVisibility()) && location.href`

function pathOf(url: string): string {
  const { pathname, hash } = new URL(url)
  return pathname + (/^#!?\/[^?]*/.exec(hash)?.[0] ?? '')
}

/** Ask once the first screen is shown, and before any visit. */
export async function findSignInWall({ session, url }: ChromeApp): Promise<SignInWall | undefined> {
  const { result } = await session.send('Runtime.evaluate', { expression: ADDRESS_IF_ASKING })
  if (typeof result.value !== 'string') return undefined
  const path = pathOf(result.value)
  const bare = (text: string) => text.replace(/[/#!]+$/, '')
  return { path, isRedirect: bare(path) !== bare(pathOf(url)) }
}
