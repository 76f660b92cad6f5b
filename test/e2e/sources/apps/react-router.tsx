import { inspectRouter } from 'navscope/adapters/react-router'
import {
  createBrowserRouter,
  createHashRouter,
  createMemoryRouter,
  Form,
  Outlet,
  redirect,
  Route,
  Routes,
  useBlocker,
  useLoaderData,
  useLocation,
  useNavigate,
  useParams,
} from 'react-router'
import { RouterProvider } from 'react-router/dom'
import * as screens from './screens.tsx'

function Layout() {
  const { pathname } = useLocation()
  return (
    <>
      <Outlet />
      {pathname === '/sidebar' && <screens.Ticker />}
    </>
  )
}

function Product() {
  return <screens.Product id={useParams().id} shelf={useLoaderData()} />
}

function Letter() {
  const blocker = useBlocker(true)
  return <screens.Letter question={blocker.state === 'blocked' && { stay: blocker.reset, leave: blocker.proceed }} />
}

const Order = () => (
  <Form method="post">
    <button>order</button>
  </Form>
)

const Help = () => (
  <Routes>
    <Route path="topics/:topic" element={<screens.Page title="topic" />} />
  </Routes>
)

const routes = [
  {
    path: '/',
    Component: Layout,
    HydrateFallback: () => null,
    children: [
      { index: true, Component: screens.Home },
      { path: 'products/:id', id: 'product', loader: () => new Set(), Component: Product },
      { path: 'ticker', Component: screens.Ticker },
      { path: 'letter', Component: Letter },
      { path: 'members', loader: () => redirect('/login') },
      { path: 'login', Component: screens.Login },
      { path: 'slow', loader: screens.slowLoader, Component: screens.Slow },
      { path: 'broken', loader: screens.brokenLoader, ErrorBoundary: screens.Sorry },
      { path: 'splash', Component: screens.Splash },
      { path: 'reset/:token', Component: screens.Reset },
      { path: 'sidebar', element: null },
      {
        path: 'order',
        action: () => (screens.trace.opened.push('ordered'), redirect('/products/7')),
        Component: Order,
      },
      { path: 'help/*', Component: Help },
    ],
  },
]

export function start(basename) {
  const create = { hash: createHashRouter, memory: createMemoryRouter }[screens.flags.get('history')!]
  const router = create ? create(routes) : createBrowserRouter(routes, { basename })
  const stop = inspectRouter(router, { samples: { product: [{ id: '1' }] } })
  const app = (
    <screens.Router value={useNavigate}>
      <RouterProvider router={router} />
    </screens.Router>
  )
  return { app, stop, inspectRouter, inspected: router }
}
