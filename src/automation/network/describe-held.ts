import { counted, forShell } from '../plain-text.ts'
import { patternAllowing, type HeldBack, type HeldWrites } from './held-writes.ts'

const MAX_ERRORS_LISTED = 5

const allowing = (held: readonly HeldBack[]) =>
  [...new Set(held.map(patternAllowing))].map((pattern) => `--allow-write ${forShell(pattern)}`).join(' ')

/** For example: `orders: POST /api/search, 3 times. To let it go: --allow-write /api/search`. */
export const describeHeldBack = (held: HeldBack) =>
  `${held.route}: ${held.method} ${held.url}, ${counted(held.count, 'time')}. To let it go: ${allowing([held])}`

/** The command-line option that allows the writes whose responses these routes may need. */
export const allowingAt = ({ awaited }: HeldWrites, routes: readonly string[]) => {
  const there = awaited.filter(({ route }) => routes.includes(route))
  return allowing(there.length > 0 ? there : awaited)
}

export const whyWithoutData = (writes: HeldWrites, route: string) =>
  `It may have been seen without its data, as a write was held back. If that only reads, pass ${allowingAt(writes, [route])}.`

/** Returns `missed`, with its reason extended to name the write that may have kept its route from opening. */
export function withHeldCause<Missed extends { route: string; reason: string }>(
  writes: HeldWrites | undefined,
  missed: Missed,
): Missed {
  if (!writes?.withoutData.has(missed.route)) return missed
  const hint = `A write was held back there. If that only reads, pass ${allowingAt(writes, [missed.route])}.`
  return { ...missed, reason: `${missed.reason.replace(/(?<![.?!])$/, '.')} ${hint}` }
}

/** What a run could not see because writes were held back. */
export function notesOnHeld(writes: HeldWrites, routes: readonly string[]): string[] {
  const errors = [...writes.excusedErrors].slice(0, MAX_ERRORS_LISTED)
  return [
    ...routes.flatMap((route) => (writes.withoutData.has(route) ? `${route}: ${whyWithoutData(writes, route)}` : [])),
    ...errors.map((error) => `This page error came after a write was held back, and is not counted: ${error}`),
  ]
}

/** Like `notesOnHeld`, but for the panel, which has no option to allow a write. */
export function notesForPanel(writes: HeldWrites): string[] {
  const { heldBack, withoutData } = writes
  const byRoute = [...new Set(heldBack.map(({ route }) => route))].map((route) => {
    const held = heldBack.flatMap((one) => (one.route === route ? `${one.method} ${one.url}` : []))
    return `Held back at ${route}${withoutData.has(route) ? ', which may have lacked its data' : ''}: ${held.join(', ')}.`
  })
  const advice = withoutData.size > 0 ? ['`navscope leaks --allow-write` can let those go that only read.'] : []
  return [...byRoute, ...advice, ...notesOnHeld(writes, [])]
}
