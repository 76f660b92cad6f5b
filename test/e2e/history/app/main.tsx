import { createNavigator } from 'navscope'
import { syncHistory } from 'navscope/history'
import { Link, NavigationBar, NavigationView, TabBar, useCoordinator, view } from 'navscope/react'
import 'navscope/styles.css'
import { createRoot } from 'react-dom/client'
import { engineOf } from '../../../../src/core/navigator.ts'
import { historyForTooling } from '../../../../src/history/tooling.ts'
import { controls, roots, screens, tabRoutes } from './routes.ts'

function Screen({ params }) {
  const self = useCoordinator()
  const words = Object.values(params).filter((value) => typeof value === 'string' && value)
  return (
    <>
      <NavigationBar title={[self.route, ...words].join(' ')} />
      {self.route === 'catalog' && (
        <>
          <input value={params.q ?? ''} onChange={({ target }) => self.setParams({ q: target.value || undefined })} />
          <Link to={{ route: 'product', params: { id: '42' } }}>Product 42</Link>
        </>
      )}
      {self.route === 'product' && <a href="#reviews">Reviews</a>}
    </>
  )
}

function Tabs({ children }) {
  return (
    <>
      {children}
      <TabBar />
    </>
  )
}

/** The heading of the screen that a tap would reach, taken from the page and not from the tree. */
function visibleScreen() {
  const dialog = [...document.querySelectorAll('dialog[open]:not([data-ghost] *)')].at(-1)
  const { x, y, width, height } = (dialog ?? document.body).getBoundingClientRect()
  const hit = document.elementFromPoint(x + width / 2, y + height / 2)
  return hit?.closest('.navscope-screen')?.querySelector('h1')?.textContent
}

const { root = 'app', options } = window.setup
const events = []
const nav = createNavigator(roots[root], { onRejected() {} })
const toolingHistory = () => engineOf(nav).history && historyForTooling(engineOf(nav).history)
nav.subscribe(({ type, command, cause, status }) => {
  if (type === 'command') events.push({ type: command.type, by: cause.by, status, delta: toolingHistory()?.delta })
})
const undo = syncHistory(nav, options)
const views = [...screens.map((route) => view(route, Screen)), ...tabRoutes.map((route) => view(route, Tabs))]
createRoot(document.querySelector('#root')).render(<NavigationView navigator={nav} views={views} transition="none" />)

Object.assign(window, { nav, controls, events, undo, syncHistory, visibleScreen, layer: toolingHistory() })
