import type { Remount } from '../causes/tracer.ts'
import type { Finder } from './finding.ts'

/**
 * Whether a remount loses a layout's state. Two screens may also share a card or a list that is meant to be reset, so a
 * component counts as a layout only if it is a route's layout, has an outlet or a menu, or is named like a layout.
 */
function losesState({ layout, isRouteLayout, isByParam, hasOutlet, hasNavigation, hasOwnState }: Remount): boolean {
  if (isRouteLayout) return hasOwnState || !isByParam
  return hasOwnState && (hasOutlet || hasNavigation || /layout|shell/i.test(layout))
}

function adviceOn({ isKeyed, isByParam, isRouteLayout, hasOutlet }: Remount): string {
  if (isKeyed) return 'Give this element no `key` that changes with the address.'
  if (isByParam) return 'Move what should stay to a layout above the dynamic segment, or keep its state there.'
  return isRouteLayout || hasOutlet
    ? 'Render it in one layout route, and declare it and what is around it outside any other component.'
    : 'Render it once, as the layout of both routes.'
}

export const remount: Finder = (log) => {
  const navigation = log.at(-1)!
  const { remounts, hops } = navigation.commands.at(-1)!
  const found = remounts.find(losesState)
  if (!found) return undefined
  return {
    kind: 'remount',
    message: `\`${found.layout}\` was torn down and mounted again on the way to ${hops.at(-1)!.url}, and lost its state.`,
    advice: adviceOn(found),
    origin: found.origin,
    navigations: [navigation],
    subject: found.layout,
  }
}
