import type { WireRemount } from '../../bridge/trail.ts'
import { codeOf, siteOf } from './evidence.ts'
import { instancesOf, isStateful, keyedAround, ownersOf, takesChildren, type MountedComponent } from './mounted.ts'

/**
 * A component wraps the new content only if it contains at least this share of the elements that a navigation created.
 * The other elements may be a title or a frame.
 */
const WRAPPED_SHARE = 0.8
/**
 * Several candidates are reported, because most components around a screen come from libraries, and only a client can
 * tell which.
 */
const MAX_CANDIDATES = 6

/** A record of the components that were mounted before a navigation. The record keeps none of them alive. */
export interface Census {
  instances: WeakSet<object>
  /** The number of instances of each component, by the component's hash. */
  counts: Map<number, number>
}

function countsOf(components: readonly MountedComponent[]): Census['counts'] {
  const counts = new Map<number, number>()
  for (const { hash } of components) counts.set(hash, (counts.get(hash) ?? 0) + 1)
  return counts
}

export function censusOf(components: readonly MountedComponent[]): Census {
  return { instances: new WeakSet(components.flatMap(instancesOf)), counts: countsOf(components) }
}

const lineOf = (component: MountedComponent | undefined): MountedComponent[] =>
  component ? [component, ...lineOf(component.parent)] : []

/** The layout routes that contain both the screen before a navigation and the screen after it. */
export interface RouteLayouts {
  components(): object[]
  /** The instance of the router's component around the new screen. */
  screen(): object | undefined
  /**
   * Whether the navigation changed these layouts' own params, as from `/teams/1` to `/teams/2`. The components inside
   * the layouts are then expected to remount.
   */
  isByParam: boolean
}

/** Finds the components that were unmounted and mounted again around the content of a new route, outermost first. */
export function remountsIn(
  before: Census,
  after: readonly MountedComponent[],
  routeLayouts: RouteLayouts,
): WireRemount[] {
  const { isByParam } = routeLayouts
  const counts = countsOf(after)
  const created = after.filter((one) => !instancesOf(one).some((instance) => before.instances.has(instance)))
  const isFresh = ({ hash }: MountedComponent) => !before.counts.has(hash)
  const remounted = created.filter(({ hash }) => before.counts.get(hash) === 1 && counts.get(hash) === 1)
  if (remounted.length === 0) return []

  const inside = new Map(created.map((one) => [one, { elements: one.tags.length, hasFresh: false }]))
  for (const one of created.toReversed()) {
    const [own, around] = [inside.get(one)!, inside.get(one.parent!)]
    if (!around) continue
    around.elements += own.elements
    around.hasFresh ||= own.hasFresh || isFresh(one)
  }
  const total = created.reduce((sum, { tags }) => sum + tags.length, 0)
  function wrapsNewContent(one: MountedComponent): boolean {
    const { elements, hasFresh } = inside.get(one)!
    const isAround = elements > 0 && elements >= WRAPPED_SHARE * total
    return isAround && (hasFresh || (takesChildren(one) && lineOf(one).some(isFresh)))
  }

  const shared = routeLayouts.components().map((code) => codeOf(code)?.[1])
  const screen = routeLayouts.screen()
  const aroundScreen = lineOf(after.find(({ instance }) => instance === screen))
  const layouts = remounted.filter(
    (one) => shared.includes(one.hash) || (!isByParam && (aroundScreen.includes(one) || wrapsNewContent(one))),
  )
  return layouts.slice(0, MAX_CANDIDATES).flatMap((layout) => {
    const isPartOfLayout = (one: MountedComponent) => {
      const line = lineOf(one)
      return line.includes(layout) && !line.slice(0, line.indexOf(layout)).some(isFresh)
    }
    const parts = remounted.filter(isPartOfLayout)
    const stateful = parts.filter(isStateful).slice(0, MAX_CANDIDATES)
    const isRouteLayout = shared.includes(layout.hash)
    if (!isRouteLayout && stateful.length === 0) return []
    return {
      layout: siteOf(layout.code),
      owners: ownersOf(layout, 1),
      keyed: keyedAround(
        layout,
        lineOf(layout).find((one) => !inside.has(one)),
      ).slice(0, MAX_CANDIDATES),
      isRouteLayout,
      isByParam,
      hasOutlet: aroundScreen.includes(layout),
      hasNavigation: parts.some(({ tags }) => tags.includes('nav') || tags.includes('aside')),
      stateful: stateful.map(({ code }) => siteOf(code)),
    }
  })
}
