import {
  createRootRoute,
  createRoute,
  createRouter,
  Link,
  Navigate,
  Outlet,
  redirect,
  RouterProvider,
  useBlocker,
  useMatches,
  useRouter,
} from '@tanstack/react-router'
import { breakShelf, Frame, isFaulty, Kit, NotFound, Page, pathOf, SCREENS, waitForTest } from './screens.jsx'

function useGo() {
  const router = useRouter()
  return (to, replace) => void router.navigate({ href: to, replace })
}

function Layout() {
  return (
    <Frame path={useMatches().at(-1)!.pathname}>
      <Outlet />
    </Frame>
  )
}

async function requireUser() {
  await Promise.resolve()
  throw redirect({ to: '/login' })
}

function Letter() {
  useBlocker({ shouldBlockFn: ({ next }) => next.pathname === '/orders', enableBeforeUnload: false })
  return <Page title="letter" />
}

let isMember = true

function requireMember() {
  if (!isMember) throw redirect({ to: '/orders' })
}

function Club() {
  const router = useRouter()
  async function resign() {
    isMember = false
    await router.invalidate()
  }
  return (
    <Page title="club">
      <button onClick={resign}>resign</button>
    </Page>
  )
}

const root = createRootRoute({ component: Layout, notFoundComponent: NotFound })
const route = (path, options) => createRoute({ getParentRoute: () => root, path, ...options })

const routeTree = root.addChildren([
  ...Object.entries(SCREENS).map(([name, component]) => route(pathOf(name), { component })),
  route('vault', { beforeLoad: async () => ({ user: await requireUser() }) }),
  route('slow', { loader: () => waitForTest(), gcTime: 0, component: () => <Page title="slow" /> }),
  route('broken', { loader: () => breakShelf(), errorComponent: () => <Page title="broken" /> }),
  route('club', { beforeLoad: requireMember, component: Club }),
  route('letter', { component: Letter }),
  route('tick', { beforeLoad: () => redirect({ to: '/tock' }) }),
  route('tock', {
    beforeLoad: () => (isFaulty() ? redirect({ to: '/tick' }) : {}),
    component: () => <Page title="tock" />,
  }),
])

export const app = (
  <Kit value={{ Link, Redirect: Navigate, useGo }}>
    <RouterProvider router={createRouter({ routeTree })} />
  </Kit>
)
