import { createRootRoute, createRoute, createRouter, Link, redirect, RouterProvider } from '@tanstack/react-router'
import { Screen } from './screen.jsx'
import { isFixed } from './twin.js'

function requireUser({ location: { pathname, href } }) {
  if (pathname === '/') return
  if (!(isFixed && pathname === '/login')) throw redirect({ to: '/login', search: { next: href } })
}

const root = createRootRoute({ beforeLoad: requireUser })
const route = (path, component) => createRoute({ getParentRoute: () => root, path, component })
const routeTree = root.addChildren([
  route('/', () => (
    <Screen title="home">
      <Link to="/bills">bills</Link>
    </Screen>
  )),
  route('bills', () => <Screen title="bills" />),
  route('login', () => <Screen title="login" />),
])

export const app = <RouterProvider router={createRouter({ routeTree })} />
