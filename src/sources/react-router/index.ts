import type { DataRouter as ReactRouter } from 'react-router'
import { dataRouter, type DataRouter } from './data-router.ts'
import { declarativeRouter, type RouterHistory } from './declarative-router.ts'
import { checkVersion } from './locations.ts'
import { findFiber, providedBy, reactRootsIn, type Props } from '../shared/fibers.ts'
import { describeGiven, inspectOnce, whenRendered, type InspectRouterOptions } from '../shared/start.ts'
import type { UrlRouter } from '../url/url-router.ts'
import { urlSource } from '../url/url-source.ts'

export type { InspectRouterOptions }

function isDataRouter(given: unknown): given is DataRouter {
  const { navigate, subscribe, routes } = Object(given) as Partial<DataRouter>
  return typeof navigate === 'function' && typeof subscribe === 'function' && Array.isArray(routes)
}

/** What the outermost router inside `scope` provides to its links. */
function contextIn(scope: Element | Document): Props | undefined {
  for (const root of reactRootsIn(scope)) {
    const fiber = findFiber(root.current, (one) => !!providedBy(one)?.navigator && 'basename' in providedBy(one)!)
    if (fiber) return providedBy(fiber)
  }
  return undefined
}

function routerOf(router: unknown, context?: Props): UrlRouter {
  checkVersion(isDataRouter(router) ? router.future : context?.future)
  if (isDataRouter(router)) return dataRouter(router)
  if (!(router as Partial<RouterHistory>).location)
    throw new Error("This <Router>'s navigator has no location. Use <BrowserRouter>, <HashRouter> or <MemoryRouter>.")
  return declarativeRouter(router as RouterHistory, context?.basename as string)
}

/**
 * Opens an app on React Router to the DevTools panel and the CLI. Pass what `createBrowserRouter`
 * returned or, where there is no such object, the element that the app is rendered into. Returns a function that stops.
 */
export function inspectRouter(router: ReactRouter | Element | Document, options?: InspectRouterOptions): () => void {
  const given: unknown = router
  return inspectOnce(given, options, (serve) => {
    const start = (found: unknown, context?: Props) => serve(urlSource(routerOf(found, context), options?.samples))
    if (isDataRouter(given)) return start(given)
    if (typeof document === 'undefined' || !(given instanceof Element || given instanceof Document)) {
      throw new Error(
        `inspectRouter() takes what createBrowserRouter() returned or, with <BrowserRouter>, the element that the app is rendered into. It got ${describeGiven(given)}.`,
      )
    }
    const find = () => {
      const context = contextIn(given)
      return (context?.router ?? context?.navigator) as object | undefined
    }
    return whenRendered(find, (found) => start(found, contextIn(given)), 'a router to be rendered inside that element')
  })
}
