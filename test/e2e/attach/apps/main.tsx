import { createRoot } from 'react-dom/client'
import { createHashRouter, HashRouter, RouterProvider } from 'react-router'
import * as apps from './apps.tsx'

// As many apps do, this one takes every message for its own.
addEventListener('message', ({ data }) => JSON.parse(data))

// The query picks the app, and the hash is its router's.
const App = Reflect.get(apps, location.search.slice(1))
createRoot(document.getElementById('root')!).render(
  Array.isArray(App) ? (
    <RouterProvider router={createHashRouter(App)} />
  ) : (
    <HashRouter>
      <App />
    </HashRouter>
  ),
)
