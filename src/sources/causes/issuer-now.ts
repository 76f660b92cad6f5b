import type { Site, WireIssuer } from '../../bridge/trail.ts'
import { elementOf, fiberOf, findFiber, isComponent, propsOf, type Fiber } from '../shared/fibers.ts'
import { decodeSegment, pathIn } from '../shared/patterns.ts'
import { captureCalls } from './evidence.ts'
import { fibersWhere } from './mounted.ts'
import { reactOwners } from './react-owners.ts'
import { vueNodeOf, vueOwners } from './vue-owners.ts'

const CONTROLS = 'a, button, tr, li, [role=button], [role=link], [role=menuitem], [role=option], [role=tab]'
/** This limit is high so that the redactor sees the whole label. A client shortens the label afterwards. */
const LONGEST_LABEL = 1_000

export const barePath = (url: string) => decodeSegment(pathIn(url)).replace(/\/+$/, '')

const ownersByElement = new WeakMap<Element, Site[]>()

function ownersOfElement(element: Element): Site[] {
  const fiber = fiberOf(element)
  const node = fiber ? undefined : vueNodeOf(element)
  return fiber ? reactOwners(fiber) : node ? vueOwners(node) : []
}

function labelOf(element: Element): string | undefined {
  const text = element.textContent?.slice(0, LONGEST_LABEL).replace(/\s+/g, ' ').trim()
  return element.ariaLabel || text || element.querySelector('img')?.alt || element.getAttribute('title') || undefined
}

/** Describes a link or another control as the issuer of a navigation. */
export function issuerAt(element: Element): WireIssuer {
  if (!ownersByElement.has(element)) ownersByElement.set(element, ownersOfElement(element))
  const kind = element.matches('a[href], a[role=link]') ? 'link' : 'call'
  return { kind, label: labelOf(element), sites: ownersByElement.get(element) }
}

/** The link or the control whose click is being handled. */
function clickedIn(event: Event | undefined): Element | undefined {
  if (event?.type === 'submit') return (event as SubmitEvent).submitter ?? undefined
  const path = event?.type === 'click' ? event.composedPath().filter((one) => one instanceof Element) : []
  return path.find((one) => one.matches('a[href]')) ?? path.find((one) => one.matches(CONTROLS))
}

function leadsTo(element: Element, url: string): boolean {
  if (!(element instanceof HTMLAnchorElement)) return false
  return barePath(/^#!?\//.test(element.hash) ? element.hash : element.pathname).endsWith(barePath(url) || '\n')
}

/** The props of the React elements that have already redirected. */
const spent = new WeakSet<object>()

/**
 * Finds a mounted component such as `<Navigate>`, which has a destination and renders nothing. The call stack cannot
 * identify such a component, because its effect has no frame in the app's own code.
 */
function redirectingComponent(url: string): Fiber | undefined {
  function mayLeadThere(fiber: Fiber): boolean {
    if (!isComponent(fiber)) return false
    const { to, href } = propsOf(fiber)
    const given = to ?? href
    if (!given || findFiber(fiber, (inner) => !!elementOf(inner))) return false
    const path = typeof given === 'string' ? given : (given as { pathname?: unknown }).pathname
    const isPlain = typeof path === 'string' && /^\/[^$:]*$/.test(pathIn(path))
    return !isPlain || barePath(url).endsWith(barePath(path))
  }
  const found = fibersWhere(mayLeadThere)
  const innermost = found.filter((fiber) => !findFiber(fiber, (inner) => inner !== fiber && found.includes(inner)))
  const fiber = innermost.find((one) => !spent.has(propsOf(one))) ?? innermost.at(-1)
  if (fiber) spent.add(propsOf(fiber))
  return fiber
}

/**
 * Identifies what is navigating at this moment. Call this synchronously inside the app's call. `isUsers` is true for
 * the first command of an input event. Without `url`, components such as `<Navigate>` are not searched. `event`
 * defaults to the deprecated global `event`, the only way for a called function to know which event is being handled.
 */
export function issuerNow(
  url: string | undefined,
  isUsers: boolean,
  event = (globalThis as { event?: Event }).event,
): WireIssuer {
  const calls = captureCalls()
  if (typeof document === 'undefined') return { kind: 'call', calls }
  const clicked = clickedIn(event)
  if (clicked && url && leadsTo(clicked, url)) return { ...issuerAt(clicked), calls }
  const component = url !== undefined && redirectingComponent(url)
  if (component) return { kind: 'component', calls, sites: reactOwners(component) }
  return clicked && isUsers ? { ...issuerAt(clicked), calls } : { kind: 'call', calls }
}
