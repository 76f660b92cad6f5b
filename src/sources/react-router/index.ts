import { reactRootsIn, type Props } from '../shared/fibers.ts'
import { describeGiven, inspectOnce, whenRendered, type InspectRouterOptions } from '../shared/start.ts'
import { urlSource } from '../url-routers/url-source.ts'
import { contextIn, isDataRouter, reactRouter, routerIn } from './find.ts'

export type { InspectRouterOptions }

/** What `createBrowserRouter` returns. Version 6 exports no type for it. */
interface ReactRouter {
  readonly routes: readonly unknown[]
  navigate(to: number): unknown
}

/**
 * Makes an app that uses React Router available to the DevTools panel and the CLI. Pass what `createBrowserRouter`
 * returned or, if the app has no such object, the element that the app is rendered into. Returns a function that stops
 * the inspection.
 */
export function inspectRouter(router: ReactRouter | Element | Document, options?: InspectRouterOptions): () => void {
  const given: unknown = router
  return inspectOnce(given, options, (serve) => {
    const start = (found: unknown, context?: Props) => serve(urlSource(reactRouter(found, context), options?.samples))
    if (isDataRouter(given)) return start(given)
    if (typeof document === 'undefined' || !(given instanceof Element || given instanceof Document)) {
      throw new Error(
        `inspectRouter() takes what createBrowserRouter() returned or, with <BrowserRouter>, the element that the app is rendered into. It got ${describeGiven(given)}.`,
      )
    }
    const context = () => contextIn(reactRootsIn(given))
    return whenRendered(
      () => routerIn(context()),
      (found) => start(found, context()),
      'a router to be rendered inside that element',
    )
  })
}
