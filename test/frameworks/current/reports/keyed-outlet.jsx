import {
  createRootRoute,
  createRoute,
  createRouter,
  Link,
  Outlet,
  useLocation,
  RouterProvider,
} from '@tanstack/react-router'
import { useState } from 'react'
import { Screen } from './screen.jsx'
import { isFixed } from './twin.js'

function Shell() {
  const { pathname } = useLocation()
  return (
    <div key={isFixed ? undefined : pathname}>
      <Outlet />
    </div>
  )
}

function SettingsLayout() {
  const [filter, setFilter] = useState('')
  return (
    <>
      <input aria-label="Filter" value={filter} onChange={({ target }) => setFilter(target.value)} />
      <Link to="/sound">sound</Link>
      <Outlet />
    </>
  )
}

const root = createRootRoute({ component: Shell })
const settings = createRoute({ getParentRoute: () => root, id: 'settings', component: SettingsLayout })
const page = (path, title) =>
  createRoute({ getParentRoute: () => settings, path, component: () => <Screen title={title} /> })
const routeTree = root.addChildren([settings.addChildren([page('/', 'home'), page('sound', 'sound')])])

export const app = <RouterProvider router={createRouter({ routeTree })} />
