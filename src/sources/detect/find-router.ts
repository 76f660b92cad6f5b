import type { Source } from '../../agent/source.ts'
import { appRouter, appRouterIn, nextRouter } from '../next/app-router.ts'
import { findPagesRouter, pagesRouter } from '../next/pages-router.ts'
import { checkContainer, containerIn } from '../react-navigation/find.ts'
import { navigationSource } from '../react-navigation/navigation-source.ts'
import { contextIn, reactRouter, routerIn } from '../react-router/find.ts'
import { reactRootsIn, type ReactRoot } from '../shared/fibers.ts'
import { checkRouter, tanStackRouterIn } from '../tanstack-router/find.ts'
import { tanStackRouter } from '../tanstack-router/router.ts'
import type { UrlRouter } from '../url-routers/url-router.ts'
import { urlSource } from '../url-routers/url-source.ts'
import { findVueRouter, vueRouter } from '../vue-router/router.ts'

export interface FoundRouter {
  /** The router's identity: the same object as long as the app keeps this router. */
  router: object
  /** Throws with the reason if this version of the router cannot be followed. */
  toSource(): Source
}

function found<Router extends object>(router: Router | undefined, adapt: (router: Router) => UrlRouter) {
  return router && { router, toSource: () => urlSource(adapt(router), undefined) }
}

function reactRouterIn(root: ReactRoot): FoundRouter | undefined {
  // In a Next.js page, a React Router with an in-memory history belongs to a widget, and is not the app's router.
  if (nextRouter() && !('idx' in Object(history.state))) return undefined
  return found(routerIn(contextIn([root])), (router) => reactRouter(router, contextIn([root])))
}

function reactNavigationIn(root: ReactRoot): FoundRouter | undefined {
  const router = containerIn(root)
  return router && { router, toSource: () => navigationSource(checkContainer(router), undefined) }
}

/** Next.js comes last, because an app that has migrated to Next.js may still navigate with one of the other routers. */
const IN_REACT: ((root: ReactRoot) => FoundRouter | undefined)[] = [
  (root) => found(tanStackRouterIn(root), (router) => tanStackRouter(checkRouter(router))),
  reactRouterIn,
  reactNavigationIn,
  (root) => found(appRouterIn(root), appRouter),
  ({ current }) => (current.child ? found(findPagesRouter(), pagesRouter) : undefined),
]

/** Returns the known router that the page has rendered, if any. The search has no side effects. */
export function findRouter(): FoundRouter | undefined {
  const roots = [...reactRootsIn(document)]
  for (const find of IN_REACT) {
    for (const root of roots) {
      const router = find(root)
      if (router) return router
    }
  }
  return found(findVueRouter(), vueRouter)
}

/** Whether a server rendered the page for a known router. Such a router can be found only after hydration. */
export function awaitsHydration(): boolean {
  return ['__next_f', '__NEXT_DATA__', '__reactRouterContext', '$_TSR'].some((name) => name in globalThis)
}

export const hasOwnNavigator = () => !!document.querySelector('[data-navscope-id]')
