import { createRoot } from 'react-dom/client'
import { createHashRouter, HashRouter, RouterProvider } from 'react-router'
import * as apps from './apps.tsx'

// As many apps do, this one takes every message for its own.
addEventListener('message', ({ data }) => JSON.parse(data))

// The query picks the app, and the hash is its router's.
const [name, backend] = location.search.slice(1).split('&')
const App = Reflect.get(apps, name)
const root = createRoot(document.getElementById('root')!)
// With a backend, the router starts only once that has answered.
if (backend) {
  root.render(<a href="#/help">Help</a>)
  await fetch(`http://${backend}/user`)
}
root.render(
  Array.isArray(App) ? (
    <RouterProvider router={createHashRouter(App)} />
  ) : (
    <HashRouter>
      <App />
    </HashRouter>
  ),
)
