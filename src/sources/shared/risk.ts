import type { Risk } from '../../bridge/wire.ts'

/** Whole words only: `/payments` lists them and `/deleted` is a folder, while `/pay` and `/delete` do it. */
const RISKS: [Risk, RegExp][] = [
  ['signing out', / (log|sign) ?(out|off) | end session /],
  ['deleting', / (delete|remove|destroy|erase|purge|deactivate|revoke|unsubscribe|close account) /],
  ['paying', / (pay|payment|check ?out|purchase|buy|place order) /],
]

/** What a URL, a route's name or a link's label looks like doing, if that is best not done unasked. */
export function riskIn(text: string): Risk | undefined {
  const words = ` ${text
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^a-z]+/g, ' ')} `
  return RISKS.find(([, pattern]) => pattern.test(words))?.[0]
}
