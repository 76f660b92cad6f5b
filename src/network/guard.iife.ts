// This file is bundled as one script, which a client injects into each page, frame and worker. The script does nothing
// until it is given a policy.
import { enforceInPage } from './enforce-in-page.ts'
import { GUARD_BINDING, GUARD_POLICY } from './guard-symbols.ts'
import type { Policy } from './policy.ts'

const key = Symbol.for(GUARD_POLICY)

if (!(key in globalThis)) {
  Object.defineProperty(globalThis, key, { writable: true })
  enforceInPage(
    () => Reflect.get(globalThis, key) as Policy | undefined,
    ({ channel, method, url }) => {
      const tell = Reflect.get(globalThis, GUARD_BINDING) as ((json: string) => void) | undefined
      tell?.(JSON.stringify({ channel, method, url: url[0] === '/' ? origin + url : url }))
    },
  )
}
