import {
  createBrowserRouter,
  Link,
  Navigate,
  Outlet,
  redirect,
  useBlocker,
  useLocation,
  useNavigate,
} from 'react-router'
import { RouterProvider } from 'react-router/dom'
import { breakShelf, Frame, isFaulty, Kit, NotFound, Page, pathOf, SCREENS, waitForTest } from './screens.jsx'

function useGo() {
  const navigate = useNavigate()
  return (to, replace) => navigate(to, { replace })
}

export const kit = { Link, Redirect: Navigate, useGo }

export function Layout() {
  return (
    <Frame path={useLocation().pathname}>
      <Outlet />
    </Frame>
  )
}

async function requireUser() {
  await Promise.resolve()
  throw redirect('/login')
}

function Letter() {
  useBlocker(({ nextLocation }) => nextLocation.pathname === '/orders')
  return <Page title="letter" />
}

function Tabs() {
  return (
    <section>
      <input aria-label="Filter" />
      <Outlet />
    </section>
  )
}

function Manual() {
  return <Tabs key={useLocation().pathname} />
}

const chapters = ['one', 'two'].map((path) => ({ path, element: <main data-title={path}>{path}</main> }))

const router = createBrowserRouter([
  {
    Component: Layout,
    HydrateFallback: () => null,
    children: [
      ...Object.entries(SCREENS).map(([name, Component]) => ({ path: pathOf(name), Component })),
      { path: 'vault', loader: async () => ({ user: await requireUser() }) },
      { path: 'slow', loader: () => waitForTest(), element: <Page title="slow" /> },
      { path: 'broken', loader: () => breakShelf(), errorElement: <Page title="broken" /> },
      { path: 'letter', Component: Letter },
      { path: 'tick', loader: () => redirect('/tock'), errorElement: <Page title="tock" /> },
      { path: 'tock', loader: () => isFaulty() && redirect('/tick'), element: <Page title="tock" /> },
      { path: 'manual', Component: Manual, children: chapters },
      { path: 'old', element: <Navigate to="/orders" replace /> },
      { path: '*', Component: NotFound },
    ],
  },
])

export const app = (
  <Kit value={kit}>
    <RouterProvider router={router} />
  </Kit>
)
