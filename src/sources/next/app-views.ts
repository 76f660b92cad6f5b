import { nextFrame } from '../../bridge/clock.ts'
import { elementOf, fiberOf, hooksOf, isHidden, propsOf, providedBy, walk, type Fiber } from '../shared/fibers.ts'
import { ReactViews } from '../shared/react-views.ts'
import type { Match } from '../url-routers/matches.ts'
import { folderAt, isIntercepting, isSlot, patternOf, routeNameOf, type Folder, type Segment } from './segments.ts'

/** A mounted route segment, with its child segments. */
interface Rendered {
  folder: Folder
  isHidden: boolean
  /** Whether the segment renders an element around its children. This distinguishes a layout from a plain folder. */
  wraps: boolean
  inside: Rendered[]
}

/** The router's linked list of the screens that it keeps in one slot. The visible screen comes first. */
interface KeptScreens {
  stateKey: string
  next: KeptScreens | null
}

type Tree = readonly [Segment, Readonly<Record<string, Tree | undefined>>]

/** If the fiber is the router's wrapper around a segment's layout or page, returns that segment's folder. */
function folderOf(fiber: Fiber): Folder | undefined {
  const { segmentPath: path, tree } = propsOf(fiber) as { segmentPath?: Segment[]; tree?: Tree }
  if (!Array.isArray(path) || !Array.isArray(tree) || typeof fiber.type !== 'function') return undefined
  return folderAt(path, tree[0] as Segment)
}

/** The key includes a catch-all param's value too, because the router remounts the page when that value changes. */
const keyOfFolder = (folder: Folder) => [routeNameOf(folder), ...Object.values(folder.params)].join('\n')

function toMatch({ folder }: Rendered): Match {
  const { names, params, file } = folder
  // No URL leads to a slot alone.
  const hasUrl = file === 'page' && !names.some(isSlot) && !names.some((name) => name.includes('_not-found'))
  return {
    name: routeNameOf(folder),
    kind: file === 'page' ? 'screen' : 'switcher',
    key: keyOfFolder(folder),
    params,
    ...(hasUrl && patternOf(names)),
  }
}

const everyIn = (one: Rendered): Rendered[] => [one, ...one.inside.flatMap(everyIn)]

/**
 * Gives the stacking order, from back to front: hidden segments, slots, the children, and a slot that has intercepted
 * the URL, as a modal does.
 */
function heightOf(one: Rendered, around: Rendered): number {
  const own = ({ folder }: Rendered) => folder.names.slice(around.folder.names.length)
  if (one.isHidden) return 0
  if (!own(one).some(isSlot)) return 2
  return everyIn(one).some((inner) => !inner.isHidden && own(inner).some(isIntercepting)) ? 3 : 1
}

function chainsIn(around: Rendered): Match[][] {
  const inside = around.inside.toSorted((a, b) => heightOf(a, around) - heightOf(b, around))
  return inside.flatMap((one) => {
    if (one.folder.file !== 'layout') return one.folder.file === 'page' ? [[toMatch(one)]] : []
    const chains = chainsIn(one)
    return one.wraps ? chains.map((chain) => [toMatch(one), ...chain]) : chains
  })
}

/** Finds the page's component. Only a client component can be found, by the `params` prop that the router gives it. */
const screenIn = (components: Fiber[]) =>
  components.find((fiber) => 'params' in propsOf(fiber) && !('Component' in propsOf(fiber)) && !folderOf(fiber))

/** Finds what Next.js's App Router has rendered, including hidden screens. */
export class AppViews extends ReactViews {
  constructor(router: object) {
    const keyOf = (fiber: Fiber) => {
      const folder = folderOf(fiber)
      return folder && keyOfFolder(folder)
    }
    super({ isTop: (fiber) => providedBy(fiber) === router, keyOf, screenIn })
  }

  /** Returns one list of matches for each page, starting at its outermost layout. The last list is the front page. */
  chains(): Match[][] {
    return chainsIn(this.#rendered())
  }

  /** False while a `loading` file shows in the page's place, and before the page has been hydrated. */
  showsPage(): boolean {
    const isPage = ({ folder, isHidden: hidden }: Rendered) =>
      !hidden && folder.file !== 'layout' && !folder.names.some(isSlot)
    return everyIn(this.#rendered()).some(isPage)
  }

  /** Names the page or layout that contains an element. For a server component, the page has no more exact location. */
  routeAround(element: Element): string | undefined {
    for (let fiber: Fiber | null | undefined = fiberOf(element); fiber; fiber = fiber.return)
      if (folderOf(fiber)) return routeNameOf(folderOf(fiber)!)
    return 'layout'
  }

  /** The URL that has been rendered, with any base path. */
  url(): string | undefined {
    for (let fiber = this.top()?.child; fiber; fiber = fiber.child) {
      const { url } = providedBy(fiber) ?? {}
      if (typeof url === 'string') return url
    }
    return undefined
  }

  /** The path of the rendered URL, without the base path. */
  pathname(): string | undefined {
    for (let fiber = this.top()?.return; fiber; fiber = fiber.return) {
      const { value } = propsOf(fiber)
      if (typeof value === 'string' && value.startsWith('/')) return value
    }
    return undefined
  }

  /**
   * Makes the router release its hidden screens, as it would after a few more navigations. A hidden screen cannot be
   * checked for leaks until it is released.
   */
  async dropHidden(): Promise<void> {
    const hooks = this.all((fiber) => 'parallelRouterKey' in propsOf(fiber)).flatMap(hooksOf)
    const keeping = hooks.filter(
      ({ memoizedState: state }) => 'stateKey' in Object(state) && (state as KeptScreens).next,
    )
    for (const { queue } of keeping) queue?.dispatch?.((kept: KeptScreens) => ({ ...kept, next: null }))
    for (let frames = 0; keeping.length > 0 && frames < 2; frames++) await nextFrame()
  }

  #rendered(): Rendered {
    const folder: Folder = { names: [], params: {}, file: 'layout' }
    const root: Rendered = { folder, isHidden: false, wraps: true, inside: [] }
    const top = this.top()
    if (!top) return root
    walk(top, { around: root, isHidden: false, isInElement: false }, (fiber, place) => {
      const own = folderOf(fiber)
      if (!own) {
        if (isHidden(fiber)) return { ...place, isHidden: true }
        return elementOf(fiber) && !place.isInElement ? { ...place, isInElement: true } : place
      }
      const one: Rendered = { folder: own, isHidden: place.isHidden, wraps: false, inside: [] }
      place.around.inside.push(one)
      place.around.wraps ||= place.isInElement
      return own.file === 'layout' ? { around: one, isHidden: place.isHidden, isInElement: false } : undefined
    })
    return root
  }
}
