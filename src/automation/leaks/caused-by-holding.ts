/* A write that was held back may leave something behind, such as a loop of retries. That is not a leak in the app. */
import type { Cause } from '../../leaks/holders/index.ts'
import { allowingAt } from '../network/describe-held.ts'
import type { HeldWrites } from '../network/held-writes.ts'
import { leakTitle } from './report/describe-leak.ts'
import { namesOf, type Leak, type Verdict } from '../../leaks/judge/verdict.ts'

/** An app does not use any of these to wait for a socket's reply. */
const WAITS_FOR_NO_REPLY = new Set<Cause>([
  'observer',
  'animation-frame',
  'element',
  'root',
  'worker',
  'object-url',
  'interval',
])

export function mayAwaitReply(leak: Leak, { afterSilence }: HeldWrites): boolean {
  const isOtherListener = leak.cause === 'listener' && !leak.summary.includes('`message`')
  return !WAITS_FOR_NO_REPLY.has(leak.cause) && !isOtherListener && leak.routes.some((route) => afterSilence.has(route))
}

export const mayFollowFailure = (leak: Leak, { afterFailure }: HeldWrites) =>
  leak.routes.some((route) => afterFailure.has(route))

export const doubtOn = (leak: Leak, writes: HeldWrites) =>
  `${leakTitle(leak)}, but a write that was held back may be the cause. To judge it, pass ${allowingAt(writes, leak.routes)}.`

export const noteOn = (leak: Leak) =>
  `${leakTitle(leak)} only while a write that was held back fails, so it is not counted.`

/** Runs `work` while the writes that are held back appear to the app to succeed. */
export async function whileWritesSucceed<Result>(writes: HeldWrites, work: () => Promise<Result>): Promise<Result> {
  writes.ending = 'success'
  return work().finally(() => {
    writes.ending = 'failure'
  })
}

/**
 * Returns the verdict with only the leaks that do not depend on how a write ends. `judgeAgain` repeats the visits, and
 * is called only if a leak is in doubt. `proved` lists the leaks that were seen while no write was held back.
 */
export async function withoutLeaksOfHolding(
  verdict: Verdict,
  writes: HeldWrites,
  judgeAgain: (() => Promise<Verdict>) | undefined,
  proved: readonly Pick<Leak, 'signature'>[] = [],
): Promise<Verdict> {
  const isAmong = (leaks: readonly Pick<Leak, 'signature'>[], leak: Leak) =>
    leaks.some((other) => namesOf(other).some((name) => namesOf(leak).includes(name)))
  const suspects = verdict.leaks.filter(
    (leak) => !isAmong(proved, leak) && (mayFollowFailure(leak, writes) || mayAwaitReply(leak, writes)),
  )
  const testable = suspects.filter((leak) => !mayAwaitReply(leak, writes))
  const again = testable.length > 0 && judgeAgain ? await whileWritesSucceed(writes, judgeAgain) : undefined
  const dropped = suspects.filter((leak) => !(again && testable.includes(leak) && isAmong(again.leaks, leak)))
  const isCleared = (leak: Leak) => testable.includes(leak) && !!again?.measured.includes(leak.route)
  return {
    ...verdict,
    leaks: verdict.leaks.filter((leak) => !dropped.includes(leak)),
    notes: [...verdict.notes, ...dropped.filter(isCleared).map(noteOn)],
    doubts: [...verdict.doubts, ...dropped.flatMap((leak) => (isCleared(leak) ? [] : doubtOn(leak, writes)))],
  }
}
