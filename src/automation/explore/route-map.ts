import type { Risk, Survey, WireRoute } from '../../bridge/wire.ts'
import { pathIn, wholeMatcherFor } from '../../sources/shared/patterns.ts'
import { checkEntries, fits, isChosen, isNamed, isPlainUrl, type RouteChoice } from './route-choice.ts'

/** A route, or a link whose route is not known yet. A link is named by its pattern. */
export interface Target {
  readonly name: string
  readonly pattern?: string | undefined
  readonly urls: readonly string[]
  /** The links to it that have other ids. */
  readonly otherUrls?: readonly string[] | undefined
  readonly risk?: Risk | undefined
  readonly route?: WireRoute | undefined
  /** The route that it lives in. */
  readonly parent?: WireRoute | undefined
}

export interface LeftOut {
  route: string
  reason: string
}

/** How many links to unknown routes one run follows. A calendar can go on making new ones for ever. */
export const MAX_LINKS_FOLLOWED = 500
/** Of this many links under one path, the rest are taken for one pattern once a few have shown the same screen. */
const [MANY_SIBLINGS, ENOUGH_ALIKE] = [10, 3]

export const NO_LINK =
  'It needs params, and no link to it was seen. Name one of its URLs in --only, or give it `samples`.'

const folderOf = (pattern = '') => pattern.slice(0, pattern.lastIndexOf('/'))

/** What a run knows of an app that shows its routes bit by bit. It outlasts the page, whose agent forgets. */
export class RouteMap {
  /** Why the app may have more routes than these. */
  incomplete: string | undefined
  root: WireRoute | undefined
  readonly #routes = new Map<string, Target>()
  /** With the agent that told of each. That one stops telling of a link once it knows its route. */
  readonly #links = new Map<string, { link: Target; agentId: string | undefined }>()
  /** What the links that were followed came to show, by name. */
  readonly #shapes = new Map<string, string | undefined>()
  readonly #choice: RouteChoice

  constructor(choice: RouteChoice) {
    this.#choice = choice
  }

  /** Routes first. */
  get targets(): Target[] {
    return [...this.#routes.values(), ...[...this.#links.values()].map(({ link }) => link)]
  }

  get(route: string): Target | undefined {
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
  followed({ name }: Target, shape: string | undefined): void {
    this.#shapes.set(name, shape)
  }

  isChosen(target: Target): boolean {
    return isChosen(target, this.#choice)
  }

  isNamed(target: Target): boolean {
    return isNamed(target, this.#choice)
  }

  /** Whether it may be opened to learn of other routes, though `only` may leave it out. */
  isAllowed(target: Target): boolean {
    return isChosen(target, { skip: this.#choice.skip }) && this.whySkipped(target) === undefined
  }

  /** Whether `only` has an entry for which nothing has been found yet. */
  get isSearching(): boolean {
    const { targets } = this
    return !!this.incomplete && !!this.#choice.only?.some((entry) => !targets.some((target) => fits(entry, target)))
  }

  /** Why it is not opened unless it is named. */
  whySkipped(target: Target): string | undefined {
    if (this.isNamed(target)) return undefined
    if (target.risk) return `It looks like ${target.risk}. To open it, name it in --only.`
    return this.#isOneOfMany(target)
      ? `It is taken for ${folderOf(target.pattern)}/:slug, whose screen was seen.`
      : undefined
  }

  get isPastLimit(): boolean {
    return this.#shapes.size >= MAX_LINKS_FOLLOWED
  }

  /** A router of stacks and tabs opens a screen by its name. One of URLs has nothing else to go by than a URL. */
  opensByName({ urls, route, parent }: Target): boolean {
    return urls.length === 0 && !!route?.samples.length && !!parent && parent.kind !== 'switcher'
  }

  /** False for a layout or a slot that only shows beside other routes, which speak for it. */
  standsAlone({ route, parent }: Target): boolean {
    return !route || route.path !== undefined || parent?.kind !== 'switcher'
  }

  /** What is chosen but skipped, with links that were taken for one pattern as one. */
  skipped(isMine: (target: Target) => boolean): LeftOut[] {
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

  /** Throws for an entry of the choice that fits nothing. Ask at the end if the list is incomplete. */
  checkChoice(): void {
    const { only = [], skip = [] } = this.#choice
    const known = [...this.targets, { name: this.root?.name ?? '' }]
    // What is to be skipped may be hidden behind itself, and a pattern may be there only in case.
    const toSkip = this.incomplete ? [] : skip.filter((entry) => !entry.startsWith('/'))
    checkEntries([...only, ...toSkip], known, this.incomplete ? ' If no link leads to it, give its URL.' : '')
  }

  #isOneOfMany({ name, route, pattern }: Target): boolean {
    const folder = folderOf(pattern)
    if (route || !folder || this.#shapes.has(name)) return false
    const shapes = [...this.#shapes].flatMap(([other, shape]) => (folderOf(other) === folder ? [shape] : []))
    if (shapes.length < ENOUGH_ALIKE || shapes.some((shape) => shape === undefined || shape !== shapes[0])) return false
    return [...this.#links.keys()].filter((other) => folderOf(other) === folder).length >= MANY_SIBLINGS
  }

  /** A URL in `only` is the sample of the route that it fits, and otherwise a link of its own. */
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
