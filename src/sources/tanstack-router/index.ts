import type { AnyRouter } from '@tanstack/react-router'
import { inspectOnce, type InspectRouterOptions } from '../shared/start.ts'
import { checkRouter } from './find.ts'
import { tanStackRouter } from './router.ts'
import { urlSource } from '../url-routers/url-source.ts'

export type { InspectRouterOptions }

/**
 * Makes an app that uses TanStack Router available to the DevTools panel and the CLI. Pass what `createRouter`
 * returned. Returns a function that stops the inspection.
 */
export function inspectRouter(router: AnyRouter, options?: InspectRouterOptions): () => void {
  return inspectOnce(router, options, (serve) =>
    serve(urlSource(tanStackRouter(checkRouter(router)), options?.samples)),
  )
}
