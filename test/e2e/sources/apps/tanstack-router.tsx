import {
  createHashHistory,
  createMemoryHistory,
  createRootRoute,
  createRoute,
  createRouter,
  redirect,
  RouterProvider,
  useBlocker,
  useLoaderData,
  useParams,
  useRouter,
} from '@tanstack/react-router'
import { inspectRouter } from 'navscope/adapters/tanstack-router'
import * as screens from './screens.tsx'

function useGo() {
  const router = useRouter()
  return (to) => (to === -1 ? router.history.back() : void router.navigate({ to }))
}

function Product() {
  return <screens.Product id={useParams({ strict: false }).id} shelf={useLoaderData({ strict: false })} />
}

const always = () => true

function Letter() {
  const { status, reset, proceed } = useBlocker({
    shouldBlockFn: always,
    withResolver: true,
    enableBeforeUnload: false,
  })
  return <screens.Letter question={status === 'blocked' && { stay: reset, leave: proceed }} />
}

const root = createRootRoute({ notFoundComponent: screens.Sorry })
const shop = createRoute({ getParentRoute: () => root, id: '_shop' })
const route = (path, options) => createRoute({ getParentRoute: () => shop, path, ...options })

const routeTree = root.addChildren([
  shop.addChildren([
    route('/', { component: screens.Home }),
    route('products/$id', { loader: () => new Set(), component: Product }),
    route('ticker', { component: screens.Ticker }),
    route('letter', { component: Letter }),
    route('members', { beforeLoad: () => redirect({ to: '/login', throw: true }) }),
    route('login', { component: screens.Login }),
    route('slow', { loader: screens.slowLoader, gcTime: 0, component: screens.Slow }),
    route('broken', { loader: screens.brokenLoader, errorComponent: screens.Sorry }),
    route('splash', { component: screens.Splash }),
    route('reset/$token', { component: screens.Reset }),
  ]),
])

export function start(basepath) {
  const create = { hash: createHashHistory, memory: createMemoryHistory }[screens.flags.get('history')!]
  const router = createRouter({ routeTree, ...(create ? { history: create() } : { basepath }) })
  const stop = inspectRouter(router, { samples: { '_shop.products.$id': [{ id: '1' }] } })
  const app = (
    <screens.Router value={useGo}>
      <RouterProvider router={router} />
    </screens.Router>
  )
  return { app, stop, inspectRouter, inspected: router }
}
