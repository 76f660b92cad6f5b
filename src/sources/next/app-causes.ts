import { safely } from '../../agent/page/safely.ts'
import type { WireIssuer } from '../../bridge/trail.ts'
import { patch } from '../../core/patch.ts'
import type { CallListener } from '../address-bar/follow-address.ts'
import { callsOf } from '../causes/evidence.ts'
import { pageCauses } from '../causes/page-causes.ts'
import { propsOf, type Fiber } from '../shared/fibers.ts'
import type { AppViews } from './app-views.ts'

/** The action that `<Link>`, `router.push` and `router.replace` all dispatch. */
interface Action {
  type: string
  url?: URL
  navigateType?: 'push' | 'replace'
}

interface ActionQueue {
  dispatch(action: Action, ...rest: unknown[]): void
}

interface RedirectBoundary {
  getDerivedStateFromError(error: unknown): unknown
}

/** `redirect()` throws an error with this digest, on the server or in the page. */
const REDIRECT_DIGEST = /^NEXT_REDIRECT;\w+;(.*);(\d+);$/s

function queueAbove(top: Fiber | undefined): ActionQueue | undefined {
  for (let fiber: Fiber | null | undefined = top; fiber; fiber = fiber.return)
    if (propsOf(fiber).actionQueue) return propsOf(fiber).actionQueue as ActionQueue
  return undefined
}

const isRedirectBoundary = ({ type, memoizedState }: Fiber) =>
  typeof type === 'function' && 'getDerivedStateFromError' in type && 'redirectType' in Object(memoizedState)

/** Reports each App Router call to `calls`, with any `redirect()` that caused it. Returns the undo functions. */
export function watchAppRouter(
  views: AppViews,
  calls: CallListener,
  urlOf: (address: URL) => string | undefined,
): (() => void)[] {
  /** The last redirect that a redirect boundary caught. The boundary will call the router to follow it. */
  let caught: { to: string; issuer: WireIssuer } | undefined

  function onAction({ type, url: address, navigateType }: Action): void {
    const url = type === 'navigate' && address ? urlOf(address) : undefined
    const call = url === undefined ? undefined : calls.callNow(url)
    if (!call) return
    const clicked = pageCauses().click?.target
    if (call.issuer.kind === 'link' && clicked instanceof Element) call.issuer.route = views.routeAround(clicked)
    const isCaught =
      caught && address!.href.endsWith(new URL(caught.to, location.href).href.slice(location.origin.length))
    calls.sawCall(
      { url: url!, replace: navigateType === 'replace' },
      isCaught ? { cause: { by: 'app' }, issuer: caught!.issuer } : call,
    )
    // In development, StrictMode runs the boundary's effect a second time at once, and that call has the same cause.
    const followed = caught
    queueMicrotask(() => {
      if (caught === followed) caught = undefined
    })
  }

  function onError(error: unknown): void {
    const [, to, status] = REDIRECT_DIGEST.exec(String((Object(error) as { digest?: unknown }).digest)) ?? []
    if (to !== undefined) caught = { to, issuer: { kind: 'server', status: Number(status), calls: callsOf(error) } }
  }

  return [
    patch(queueAbove(views.top()), 'dispatch', (dispatch, ...args) => {
      safely(() => onAction(args[0]))
      dispatch(...args)
    }),
    patch(
      views.all(isRedirectBoundary)[0]?.type as RedirectBoundary | undefined,
      'getDerivedStateFromError',
      (derive, error) => {
        safely(() => onError(error))
        return derive(error)
      },
    ),
  ]
}
