import { Redactor } from '../../recording/secrets/redactor.ts'
import type { ChromeApp } from './chrome-app.ts'

/** A first screen that asks for a password. */
export interface SignInWall {
  /** Includes a route after `#`, but no query or other hash, because those may contain a token. */
  path: string
  /** Whether the app went there from the URL that it was opened at. */
  isRedirect: boolean
}

export const HOW_TO_SIGN_IN = 'To start signed in, pass --storage-state or --setup.'

/** Runs in the page. */
function asksForPassword(root: ParentNode): boolean {
  return [...root.querySelectorAll('*')].some((one) =>
    one.shadowRoot ? asksForPassword(one.shadowRoot) : one.matches('input[type=password]') && one.checkVisibility(),
  )
}

function pathOf(url: string): string {
  const { pathname, hash } = new URL(url)
  return pathname + (/^#!?\/[^?]*/.exec(hash)?.[0] ?? '')
}

export async function showsPasswordField({ session }: ChromeApp): Promise<boolean> {
  return !!(await session.send('Runtime.evaluate', { expression: `(${asksForPassword.toString()})(document)` })).result
    .value
}

/** Call this once the first screen is shown, and before any visit. */
export async function findSignInWall(app: ChromeApp): Promise<SignInWall | undefined> {
  if (!(await showsPasswordField(app))) return undefined
  const { page, url } = app
  const path = pathOf(page.url())
  const bare = (text: string) => text.replace(/[/#!]+$/, '')
  return { path: new Redactor().address(path), isRedirect: bare(path) !== bare(pathOf(url)) }
}

/** `signIn` is the option that was meant to sign in, if one was given. */
export function describeWall({ path }: SignInWall, signIn: string | undefined): string {
  const advice = signIn ? `The sign-in from ${signIn} may have failed or run out.` : HOW_TO_SIGN_IN
  return `The app began at ${path}, which asks for a password. What needs a sign-in was not seen. ${advice}`
}
