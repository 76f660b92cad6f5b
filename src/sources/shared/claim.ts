import { wholePage } from '../../agent/whole-page.ts'
import { CLAIM } from '../../bridge/page-symbols.ts'

/** Only an attachment can be stopped by another. */
interface Claim {
  stop?(): void
}

const KEY = Symbol.for(CLAIM)

export const currentClaim = () => Reflect.get(globalThis, KEY) as Claim | undefined

export function setClaim(value: Claim | undefined): void {
  Object.defineProperty(globalThis, KEY, { value, configurable: true })
}

/** The app's own call wins: it ends an attachment, and keeps a later one from starting. */
export function claimForApp(): void {
  if (typeof document === 'undefined') return
  // Now, as its agent may have to wait for the router.
  wholePage()
  currentClaim()?.stop?.()
  setClaim({})
}
