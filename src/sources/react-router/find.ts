import { findFiber, providedBy, type Props, type ReactRoot } from '../shared/fibers.ts'
import type { UrlRouter } from '../url-routers/url-router.ts'
import { dataRouter, type DataRouter } from './data-router.ts'
import { declarativeRouter, type RouterHistory } from './declarative-router.ts'

export function isDataRouter(given: unknown): given is DataRouter {
  const { navigate, subscribe, routes } = Object(given) as Partial<DataRouter>
  return typeof navigate === 'function' && typeof subscribe === 'function' && Array.isArray(routes)
}

/** Returns the context value that the outermost router provides to its links. */
export function contextIn(roots: Iterable<ReactRoot>): Props | undefined {
  for (const root of roots) {
    const fiber = findFiber(root.current, (one) => !!providedBy(one)?.navigator && 'basename' in providedBy(one)!)
    if (fiber) return providedBy(fiber)
  }
  return undefined
}

/** Returns the context's data router or, if there is none, the context's history. */
export const routerIn = (context: Props | undefined) => (context?.router ?? context?.navigator) as object | undefined

export function reactRouter(router: unknown, context?: Props): UrlRouter {
  if (isDataRouter(router)) return dataRouter(router)
  if (!(router as Partial<RouterHistory>).location)
    throw new Error("This <Router>'s navigator has no location. Use <BrowserRouter>, <HashRouter> or <MemoryRouter>.")
  return declarativeRouter(router as RouterHistory, context?.basename as string)
}
