import type { Risk } from '../../bridge/wire.ts'

/**
 * These patterns match whole words only. `/pay` and `/delete` perform an action, while `/payments` is a list and
 * `/deleted` is a folder.
 */
const RISKS: [Risk, RegExp][] = [
  ['signing out', / (log|sign) ?(out|off) | end session /],
  ['deleting', / (delete|remove|destroy|erase|purge|deactivate|revoke|unsubscribe|close account) /],
  ['paying', / (pay|payment|check ?out|purchase|buy|place order) /],
]

/**
 * Returns the risky action that a URL, a route name or a link label suggests, if any. Such an action should not run
 * unless the user asks for it.
 */
export function riskIn(text: string): Risk | undefined {
  const words = ` ${text
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^a-z]+/g, ' ')} `
  return RISKS.find(([, pattern]) => pattern.test(words))?.[0]
}
