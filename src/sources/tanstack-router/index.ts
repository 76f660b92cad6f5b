import type { AnyRouter } from '@tanstack/react-router'
import { inspectOnce, type InspectRouterOptions } from '../shared/start.ts'
import { checkRouter } from './find.ts'
import { tanStackRouter } from './router.ts'
import { urlSource } from '../url/url-source.ts'

export type { InspectRouterOptions }

/**
 * Opens an app on TanStack Router to the DevTools panel and the CLI. Pass what `createRouter`
 * returned. Returns a function that stops.
 */
export function inspectRouter(router: AnyRouter, options?: InspectRouterOptions): () => void {
  return inspectOnce(router, options, (serve) =>
    serve(urlSource(tanStackRouter(checkRouter(router)), options?.samples)),
  )
}
