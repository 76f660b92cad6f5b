import { wholePage } from '../../agent/whole-page.ts'
import { CLAIM } from '../../bridge/page-symbols.ts'

/** Marks the page as inspected. Only an attachment's claim has `stop`: the app's own claim cannot be stopped. */
interface Claim {
  stop?(): void
}

const KEY = Symbol.for(CLAIM)

export const currentClaim = () => Reflect.get(globalThis, KEY) as Claim | undefined

export function setClaim(value: Claim | undefined): void {
  Object.defineProperty(globalThis, KEY, { value, configurable: true })
}

/** Gives the app's own call priority: stops any attachment, and prevents a later attachment from starting. */
export function claimForApp(): void {
  if (typeof document === 'undefined') return
  // Set up the page-wide recording support now, because the app's agent may have to wait for the router.
  wholePage()
  currentClaim()?.stop?.()
  setClaim({})
}
