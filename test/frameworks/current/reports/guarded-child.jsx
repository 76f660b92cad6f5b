import { createRootRoute, createRoute, createRouter, Link, redirect, RouterProvider } from '@tanstack/react-router'
import { Screen } from './screen.jsx'
import { isFixed } from './twin.js'

const root = createRootRoute()
const home = createRoute({
  getParentRoute: () => root,
  path: '/',
  component: () => (
    <Screen title="home">
      <Link to="/team/list">team</Link>
    </Screen>
  ),
})
const team = createRoute({
  getParentRoute: () => root,
  path: 'team',
  beforeLoad: ({ location }) => {
    if (!isFixed || location.pathname !== '/team/login') throw redirect({ to: '/team/login' })
  },
})
const inTeam = (path) => createRoute({ getParentRoute: () => team, path, component: () => <Screen title={path} /> })
const routeTree = root.addChildren([home, team.addChildren([inTeam('list'), inTeam('login')])])

export const app = <RouterProvider router={createRouter({ routeTree })} />
