import type { Risk, Survey, WireRoute } from '../../bridge/wire.ts'
import { pathIn, wholeMatcherFor } from '../../sources/shared/patterns.ts'
import { checkEntries, fits, isChosen, isNamed, isPlainUrl, type RouteChoice } from './route-choice.ts'

/** A route, or a link whose route is not known yet. A link is named by its pattern. */
export interface RouteTarget {
  readonly name: string
  readonly pattern?: string | undefined
  readonly urls: readonly string[]
  /** The URLs of links to this target that have other ids. */
  readonly otherUrls?: readonly string[] | undefined
  readonly risk?: Risk | undefined
  readonly route?: WireRoute | undefined
  /** The route that contains this target. */
  readonly parent?: WireRoute | undefined
}

export interface LeftOut {
  route: string
  reason: string
}

/** How many links to unknown routes one run follows. A calendar can generate new links forever. */
export const MAX_LINKS_FOLLOWED = 500
/**
 * If one path has `MANY_SIBLINGS` links under it and `ENOUGH_ALIKE` have shown the same screen, the rest are treated as
 * one pattern.
 */
const [MANY_SIBLINGS, ENOUGH_ALIKE] = [10, 3]

export const NO_LINK =
  'It needs params, and no link to it was seen. Name one of its URLs in --only, or give it `samples`.'

const folderOf = (pattern = '') => pattern.slice(0, pattern.lastIndexOf('/'))

/**
 * What a run knows about an app whose routes are discovered gradually. Unlike the page's agent, it survives page loads.
 */
export class RouteMap {
  /** Why the app may have more routes than these. */
  incomplete: string | undefined
  root: WireRoute | undefined
  readonly #routes = new Map<string, RouteTarget>()
  /** Each link with the agent that reported it. An agent stops reporting a link once it knows the link's route. */
  readonly #links = new Map<string, { link: RouteTarget; agentId: string | undefined }>()
  /** For each link that was followed, the shape of the screen that it showed. */
  readonly #shapes = new Map<string, string | undefined>()
  readonly #choice: RouteChoice

  constructor(choice: RouteChoice) {
    this.#choice = choice
  }

  /** All targets: first the routes, then the links. */
  get targets(): RouteTarget[] {
    return [...this.#routes.values(), ...[...this.#links.values()].map(({ link }) => link)]
  }

  get(route: string): RouteTarget | undefined {
    return this.#routes.get(route)
  }

  update(agentId: string, { destinations, incomplete }: Survey, routes: readonly WireRoute[]): void {
    this.incomplete ??= incomplete
    this.root = routes[0]
    const byName = new Map(routes.map((route) => [route.name, route]))
    const parents = new Map(routes.flatMap((outer) => [...outer.parts, ...outer.routes].map((name) => [name, outer])))
    for (const [name, told] of this.#links)
      if (told.agentId === agentId && !this.#shapes.has(name)) this.#links.delete(name)
    for (const { route: name, pattern, urls, otherUrls, risk } of destinations) {
      if (name === undefined) this.#links.set(pattern!, { link: { name: pattern!, pattern, urls, risk }, agentId })
      else {
        const known = urls.length > 0 ? urls : (this.#routes.get(name)?.urls ?? [])
        this.#routes.set(name, {
          name,
          pattern,
          urls: known,
          otherUrls,
          risk,
          route: byName.get(name),
          parent: parents.get(name),
        })
      }
    }
    for (const url of this.#choice.only?.filter(isPlainUrl) ?? []) this.#addNamedUrl(url)
  }

  /** Notes that a link has been followed, and what its screen looked like. */
  followed({ name }: RouteTarget, shape: string | undefined): void {
    this.#shapes.set(name, shape)
  }

  isChosen(target: RouteTarget): boolean {
    return isChosen(target, this.#choice)
  }

  isNamed(target: RouteTarget): boolean {
    return isNamed(target, this.#choice)
  }

  /** Whether the target may be opened to discover other routes, even if `only` excludes it. */
  isAllowed(target: RouteTarget): boolean {
    return isChosen(target, { skip: this.#choice.skip }) && this.whySkipped(target) === undefined
  }

  /** Whether `only` has an entry for which nothing has been found yet. */
  get isSearching(): boolean {
    const { targets } = this
    return !!this.incomplete && !!this.#choice.only?.some((entry) => !targets.some((target) => fits(entry, target)))
  }

  /** Why the target is not opened unless `only` names it. Returns undefined if the target is not skipped. */
  whySkipped(target: RouteTarget): string | undefined {
    if (this.isNamed(target)) return undefined
    if (target.risk) return `It looks like ${target.risk}. To open it, name it in --only.`
    return this.#isOneOfMany(target)
      ? `It is taken for ${folderOf(target.pattern)}/:slug, whose screen was seen.`
      : undefined
  }

  get isPastLimit(): boolean {
    return this.#shapes.size >= MAX_LINKS_FOLLOWED
  }

  /** A router of stacks and tabs can open a screen by its name. A URL router can open a screen only by a URL. */
  opensByName({ urls, route, parent }: RouteTarget): boolean {
    return urls.length === 0 && !!route?.samples.length && !!parent && parent.kind !== 'switcher'
  }

  /** False for a layout or a slot that shows only together with other routes, and is covered by visiting them. */
  standsAlone({ route, parent }: RouteTarget): boolean {
    return !route || route.path !== undefined || parent?.kind !== 'switcher'
  }

  /** The targets that are chosen but skipped. Links that were treated as one pattern are listed once. */
  skipped(isMine: (target: RouteTarget) => boolean): LeftOut[] {
    const all = this.targets.filter((target) => isMine(target) && this.standsAlone(target) && this.whySkipped(target))
    const alike = all.flatMap(({ risk, pattern }) => (risk ? [] : folderOf(pattern)))
    return [
      ...all.flatMap((target) => (target.risk ? { route: target.name, reason: this.whySkipped(target)! } : [])),
      ...[...new Set(alike)].map((folder) => ({
        route: `${folder}/:slug`,
        reason: `${ENOUGH_ALIKE} of its links showed the same screen, so ${alike.filter((one) => one === folder).length} more were taken for one pattern.`,
      })),
    ]
  }

  /**
   * Throws for an entry of `only` or `skip` that matches nothing. If the route list is incomplete, call this at the
   * end.
   */
  checkChoice(): void {
    const { only = [], skip = [] } = this.#choice
    const known = [...this.targets, { name: this.root?.name ?? '' }]
    // A skipped route may be discoverable only by opening it, and a URL pattern in `skip` may be only a precaution.
    const toSkip = this.incomplete ? [] : skip.filter((entry) => !entry.startsWith('/'))
    checkEntries([...only, ...toSkip], known, this.incomplete ? ' If no link leads to it, give its URL.' : '')
  }

  #isOneOfMany({ name, route, pattern }: RouteTarget): boolean {
    const folder = folderOf(pattern)
    if (route || !folder || this.#shapes.has(name)) return false
    const shapes = [...this.#shapes].flatMap(([other, shape]) => (folderOf(other) === folder ? [shape] : []))
    if (shapes.length < ENOUGH_ALIKE || shapes.some((shape) => shape === undefined || shape !== shapes[0])) return false
    return [...this.#links.keys()].filter((other) => folderOf(other) === folder).length >= MANY_SIBLINGS
  }

  /** A URL in `only` becomes the sample of the route that it matches. If it matches no route, it becomes a new link. */
  #addNamedUrl(url: string): void {
    // A layout shares its URL with the screen inside it, and that screen is what the URL names.
    const having = this.targets.filter((target) => target.urls.includes(url))
    if (having.some(({ route }) => route?.kind !== 'switcher')) return
    const fitting = [...this.#routes.values()].filter(({ route }) => route?.kind === 'screen' && route.path !== '/*')
    const target =
      fitting.find((one) => fits(url, one)) ??
      fitting.find(({ pattern }) => pattern && wholeMatcherFor(pattern)(pathIn(url)))
    const others = target?.urls.filter((other) => this.#choice.only!.includes(other)) ?? []
    if (target) this.#routes.set(target.name, { ...target, urls: [...others, url] })
    else if (having.length === 0)
      this.#links.set(pathIn(url), {
        link: { name: pathIn(url), pattern: pathIn(url), urls: [url] },
        agentId: undefined,
      })
  }
}
