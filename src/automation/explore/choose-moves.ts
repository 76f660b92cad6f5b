import type { Status, WireRoute } from '../../bridge/wire.ts'
import { formatPath, parsePattern } from '../../core/routes/url-pattern.ts'
import { isPlainObject } from '../../core/values/values.ts'
import type { Step } from '../../recording/format.ts'

/** An action that a walk can take. Each step in `ways` is an alternative way to take it. */
interface Move {
  name: string
  /** The route or link that the move opens. */
  target?: string
  ways: Step[]
}

/** Where a walk may go: routes by their names and samples, and the rest by their URLs. */
export interface Places {
  routes: readonly WireRoute[]
  links: readonly { name: string; urls: readonly string[] }[]
}

/** The share of moves that are chosen regardless of what has been tried, so that some moves are repeated in a row. */
const WHIM = 0.1

/** Numbers from 0 up to 1, the same for the same seed on every machine. */
function randomFrom(seed: number): () => number {
  let state = seed
  return () => {
    state = (state + 0x9e3779b9) | 0
    const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b)
    const again = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35)
    return ((again ^ (again >>> 16)) >>> 0) / 2 ** 32
  }
}

function linkTo({ path }: WireRoute, sample: unknown): string | undefined {
  const pattern = path === undefined ? undefined : parsePattern(path)
  if (!pattern || pattern.isFallback || !isPlainObject(sample)) return undefined
  const isText = (key: string) => ['string', 'number'].includes(typeof sample[key])
  return pattern.pathKeys.every(isText) ? formatPath(pattern, (key) => String(sample[key]), false) : undefined
}

/** Chooses random steps from what an agent declares. It prefers a sequence of three moves that it has not made yet. */
export class MoveChooser {
  places: Places = { routes: [], links: [] }
  readonly #commands: readonly string[]
  readonly #random: () => number
  /** How often each move, and each sequence of two or three moves, has been made. */
  readonly #counts = new Map<string, number>()
  #recent: string[] = []

  constructor(commands: readonly string[], seed: number) {
    this.#commands = commands
    this.#random = randomFrom(seed)
  }

  /** Whether a single step can open the route. */
  canOpen(route: WireRoute): boolean {
    return this.#waysTo(route, false).length > 0
  }

  /** One step for each route and link, that opens it from anywhere. */
  openings(): { target: string; step: Step }[] {
    const { routes, links } = this.places
    const ways = [
      ...routes.map((route) => ({ target: route.name, step: this.#waysTo(route, false)[0] })),
      ...links.map(({ name, urls }) => ({ target: name, step: { type: 'openLink', url: urls[0] } })),
    ]
    return ways.flatMap(({ target, step }) => (step ? { target, step: { ...step, cause: 'replay' as const } } : []))
  }

  beginWalk(): void {
    this.#recent = []
  }

  next(status: Status): { step: Step; target: string | undefined } | undefined {
    const moves = this.#movesAt(status)
    if (moves.length === 0) return undefined
    const runsOf = ({ name }: Move) => [0, 1, 2].map((from) => [...this.#recent.slice(from), name].join('\n'))
    const wear = (move: Move) => runsOf(move).reduce((sum, run) => sum * 1_000 + (this.#counts.get(run) ?? 0), 0)
    const least = Math.min(...moves.map(wear))
    const move = this.#pick(this.#random() < WHIM ? moves : moves.filter((one) => wear(one) === least))
    for (const run of new Set(runsOf(move))) this.#counts.set(run, (this.#counts.get(run) ?? 0) + 1)
    this.#recent = [...this.#recent.slice(-1), move.name]
    // This `cause` tells a replay that the app never issues this step by itself.
    return { step: { ...this.#pick(move.ways), cause: 'replay' }, target: move.target }
  }

  #pick<Item>(items: Item[]): Item {
    return items[Math.floor(this.#random() * items.length)]!
  }

  #movesAt({ path, history }: Status): Move[] {
    const [root, ...below] = path.split('/')
    const active = this.places.routes.filter(({ name }) => name === root || below.includes(name))
    const isInStack = active.some(({ kind }) => kind === 'stack')
    const moves = this.places.routes
      .filter(({ name }) => name !== root || below.length === 0)
      .map((route) => {
        const isNear = active.some(({ kind, routes }) => kind !== 'switcher' && routes.includes(route.name))
        const ways = this.#waysTo(route, isNear && (isInStack || !!route.as))
        if (active.some(({ kind, parts }) => kind === 'tabs' && parts.includes(route.name)))
          ways.push(...this.#allowed([{ type: 'selectTab', route: route.name }]))
        return { name: `to ${route.name}`, target: route.name, ways }
      })
    const canGoBack = !!history && history.index > 0
    const canGoForward = !!history && history.index < history.urls.length - 1
    return [
      ...moves,
      ...this.places.links.map(({ name, urls }) => ({
        name: `to ${name}`,
        target: name,
        ways: urls.map((url) => ({ type: 'openLink', url })),
      })),
      { name: 'back', ways: this.#allowed([{ type: 'back' }]) },
      { name: 'browserBack', ways: canGoBack ? [{ type: 'browserBack' }] : [] },
      { name: 'browserForward', ways: canGoForward ? [{ type: 'browserForward' }] : [] },
    ].filter(({ ways }) => ways.length > 0)
  }

  /** `isNear` means that the route belongs to a container that is showing, so a user could open it on top. */
  #waysTo(route: WireRoute, isNear: boolean): Step[] {
    const ways = route.samples.flatMap((sample): Step[] => {
      const hasParams = isPlainObject(sample) && Object.keys(sample).length > 0
      const address = { route: route.name, ...(hasParams && { params: sample }) }
      const url = linkTo(route, sample)
      return [
        { type: 'navigate', ...address },
        ...(isNear ? [{ type: route.as ? 'present' : 'push', ...address }] : []),
        ...(url === undefined ? [] : [{ type: 'openLink', url }]),
      ]
    })
    return this.#allowed(ways)
  }

  #allowed(steps: Step[]): Step[] {
    return steps.filter(({ type }) => this.#commands.includes(type))
  }
}
