import { nextFrame } from '../../bridge/clock.ts'
import { elementOf, fiberOf, hooksOf, isHidden, propsOf, providedBy, walk, type Fiber } from '../shared/fibers.ts'
import { ReactViews } from '../shared/react-views.ts'
import type { Match } from '../url/url-router.ts'
import { folderAt, isIntercepting, isSlot, patternOf, routeNameOf, type Folder, type Segment } from './segments.ts'

/** A segment that is mounted, with those inside it. */
interface Rendered {
  folder: Folder
  isHidden: boolean
  /** Whether it puts an element around those inside it, which tells a layout from a mere folder. */
  wraps: boolean
  inside: Rendered[]
}

/** The router's list of the screens that it keeps in one slot, the one in sight first. */
interface KeptScreens {
  stateKey: string
  next: KeptScreens | null
}

type Tree = readonly [Segment, Readonly<Record<string, Tree | undefined>>]

/** For the component that the router puts around a segment's layout or page, where that is. */
function folderOf(fiber: Fiber): Folder | undefined {
  const { segmentPath: path, tree } = propsOf(fiber) as { segmentPath?: Segment[]; tree?: Tree }
  if (!Array.isArray(path) || !Array.isArray(tree) || typeof fiber.type !== 'function') return undefined
  return folderAt(path, tree[0] as Segment)
}

/** A catch-all's value is part of it too, as the router mounts the page anew when that changes. */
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

/** From the back to the front: what is hidden, slots, the children, and a slot that has taken over the URL, as a modal does. */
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

/** The page's own component is known only if it is a client component, which the router hands these two. */
const screenIn = (components: Fiber[]) =>
  components.find((fiber) => 'params' in propsOf(fiber) && !('Component' in propsOf(fiber)) && !folderOf(fiber))

/** What Next.js's App Router has rendered, hidden screens too. */
export class AppViews extends ReactViews {
  constructor(router: object) {
    const keyOf = (fiber: Fiber) => {
      const folder = folderOf(fiber)
      return folder && keyOfFolder(folder)
    }
    super({ isTop: (fiber) => providedBy(fiber) === router, keyOf, screenIn })
  }

  /** One list for each page, from its outermost layout in. The last is in front. */
  chains(): Match[][] {
    return chainsIn(this.#rendered())
  }

  /** False while a `loading` file shows in the page's place, and before the page has been hydrated. */
  showsPage(): boolean {
    const isPage = ({ folder, isHidden: hidden }: Rendered) =>
      !hidden && folder.file !== 'layout' && !folder.names.some(isSlot)
    return everyIn(this.#rendered()).some(isPage)
  }

  /** The page or the layout that an element is in. A server component leaves no nearer trace in the page. */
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

  /** The path of that URL, without the base path. */
  pathname(): string | undefined {
    for (let fiber = this.top()?.return; fiber; fiber = fiber.return) {
      const { value } = propsOf(fiber)
      if (typeof value === 'string' && value.startsWith('/')) return value
    }
    return undefined
  }

  /** Has the router let go of its hidden screens, as it would after a few more navigations. Until then none can be judged. */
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
