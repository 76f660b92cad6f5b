import type { AnyRouter } from '@tanstack/react-router'
import { describeGiven, inspectOnce, type InspectRouterOptions } from './source/start.ts'
import { tanStackRouter, type TanStackRouter } from './tanstack-router/router.ts'
import { urlSource } from './url/url-source.ts'

export type { InspectRouterOptions }

function checkRouter(given: unknown): TanStackRouter {
  const { routesById, subscribe, history } = Object(given) as Partial<TanStackRouter>
  if (!routesById || typeof subscribe !== 'function')
    throw new Error(
      `inspectRouter() takes what TanStack Router's createRouter() returned. It got ${describeGiven(given)}.`,
    )
  if (typeof document === 'undefined')
    throw new Error('TanStack Router navigates only in a browser. Call inspectRouter() there.')
  if (!history?.subscribers) throw new Error('This version of TanStack Router is too old.')
  return given as TanStackRouter
}

/**
 * Opens an app on TanStack Router to the DevTools panel, the CLI and the test helpers. Pass what `createRouter`
 * returned. Returns a function that stops.
 */
export function inspectRouter(router: AnyRouter, options?: InspectRouterOptions): () => void {
  return inspectOnce(router, options, (serve) =>
    serve(urlSource(tanStackRouter(checkRouter(router)), options?.samples)),
  )
}
