import { findFiber, providedBy, type ReactRoot } from '../shared/fibers.ts'
import { describeGiven } from '../shared/start.ts'
import type { TanStackRouter } from './router.ts'

export function checkRouter(given: unknown): TanStackRouter {
  const { routesById, subscribe, history } = Object(given) as Partial<TanStackRouter>
  if (!routesById || typeof subscribe !== 'function')
    throw new Error(
      `inspectRouter() takes what TanStack Router's createRouter() returned. It got ${describeGiven(given)}.`,
    )
  if (typeof document === 'undefined')
    throw new Error('TanStack Router navigates only in a browser. Call inspectRouter() there.')
  // Without an index on each history entry, Back cannot be distinguished from Forward.
  if (!history?.subscribers || !('__TSR_index' in history.location.state))
    throw new Error('This version of TanStack Router does not number its history. The adapter needs 1.120 or later.')
  return given as TanStackRouter
}

export function tanStackRouterIn({ current }: ReactRoot): object | undefined {
  const provider = findFiber(current, (fiber) => 'routesById' in (providedBy(fiber) ?? {}))
  return provider && providedBy(provider)
}
