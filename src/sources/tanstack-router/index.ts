import type { AnyRouter } from '@tanstack/react-router'
import { describeGiven, inspectOnce, type InspectRouterOptions } from '../shared/start.ts'
import { tanStackRouter, type TanStackRouter } from './router.ts'
import { urlSource } from '../url/url-source.ts'

export type { InspectRouterOptions }

function checkRouter(given: unknown): TanStackRouter {
  const { routesById, subscribe, history } = Object(given) as Partial<TanStackRouter>
  if (!routesById || typeof subscribe !== 'function')
    throw new Error(
      `inspectRouter() takes what TanStack Router's createRouter() returned. It got ${describeGiven(given)}.`,
    )
  if (typeof document === 'undefined')
    throw new Error('TanStack Router navigates only in a browser. Call inspectRouter() there.')
  // Without the number of each entry, Back cannot be told from Forward.
  if (!history?.subscribers || !('__TSR_index' in history.location.state))
    throw new Error('This version of TanStack Router does not number its history. The adapter needs 1.120 or later.')
  return given as TanStackRouter
}

/**
 * Opens an app on TanStack Router to the DevTools panel and the CLI. Pass what `createRouter`
 * returned. Returns a function that stops.
 */
export function inspectRouter(router: AnyRouter, options?: InspectRouterOptions): () => void {
  return inspectOnce(router, options, (serve) =>
    serve(urlSource(tanStackRouter(checkRouter(router)), options?.samples)),
  )
}
