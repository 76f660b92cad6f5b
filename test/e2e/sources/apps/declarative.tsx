import { inspectRouter } from 'navscope/adapters/react-router'
import { lazy, Suspense, useState } from 'react'
import {
  BrowserRouter,
  HashRouter,
  MemoryRouter,
  Navigate,
  Outlet,
  Route,
  Routes,
  useNavigate,
  useParams,
} from 'react-router'
import * as screens from './screens.tsx'

const Product = () => <screens.Product id={useParams().id} />

const Help = lazy(async () => {
  await screens.slowLoader()
  const Topics = () => (
    <Routes>
      <Route path="topics/:topic" element={<screens.Page title="topic" />} />
    </Routes>
  )
  return { default: Topics }
})

function App() {
  const [isClosed, setClosed] = useState(false)
  Object.assign(window, { closeShop: () => setClosed(true) })
  return (
    <Routes>
      {isClosed ? (
        <Route path="*" element={<screens.Sorry />} />
      ) : (
        <Route element={<Outlet />}>
          <Route index element={<screens.Home />} />
          <Route path="products/:id" element={<Product />} />
          <Route path="ticker" element={<screens.Ticker />} />
          <Route path="members" element={<Navigate to="/login" replace />} />
          <Route path="login" element={<screens.Login />} />
          <Route path="splash" element={<screens.Splash />} />
          <Route path="reset/:token" element={<screens.Reset />} />
          <Route
            path="help/*"
            element={
              <Suspense fallback={<screens.Page title="fetching" />}>
                <Help />
              </Suspense>
            }
          />
        </Route>
      )}
    </Routes>
  )
}

export function start(basename, container) {
  const Other = { hash: HashRouter, memory: MemoryRouter }[screens.flags.get('history')!]
  const Router = Other ?? BrowserRouter
  const stop = inspectRouter(container, { name: 'Declarative', samples: { 'products.:id': [{ id: '1' }] } })
  const app = (
    <screens.Router value={useNavigate}>
      <Router basename={Other ? '/' : basename}>
        <App />
      </Router>
    </screens.Router>
  )
  return { app, stop, inspectRouter, inspected: container }
}
