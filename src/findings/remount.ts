import type { Remount } from '../causes/tracer.ts'
import type { Finder } from './finding.ts'

/** Two screens may also share a card or a list, which is meant to start afresh. A layout has a menu, or says what it is. */
const losesState = ({ layout, isRouteLayout, hasNavigation, hasOwnState }: Remount) =>
  isRouteLayout || (hasOwnState && (hasNavigation || /layout|shell/i.test(layout)))

export const remount: Finder = (log) => {
  const navigation = log.at(-1)!
  const { remounts, hops } = navigation.commands.at(-1)!
  const found = remounts.find(losesState)
  if (!found) return undefined
  return {
    kind: 'remount',
    message: `\`${found.layout}\` was torn down and mounted again on the way to ${hops.at(-1)!.url}, and lost its state.`,
    advice: found.isRouteLayout
      ? 'Give it, and what is around it, no `key` that changes with the address, and declare it outside any other component.'
      : 'Render it once, as the layout of both routes, and with no `key` that changes with the address.',
    origin: found.origin,
    navigations: [navigation],
    subject: found.layout,
  }
}
