import { createNavigator, screen, stack, tabs } from 'navscope'
import { syncHistory } from 'navscope/history'
import { inspect } from 'navscope/inspect'
import { Link, NavigationBar, NavigationView, TabBar, view } from 'navscope/react'
import 'navscope/styles.css'
import { Fragment, StrictMode, useRef } from 'react'
import { createRoot } from 'react-dom/client'
import * as clean from './clean-cases.tsx'
import * as models from './leaking-models.tsx'
import * as views from './leaking-views.tsx'
import { session, settings, Store } from './shared.ts'

/*
 * Leaks and clean look-alikes, a route each. Any tool can run a case: click `a[href="/cases/<name>"]`, then go Back.
 * In the URL, `strict` turns StrictMode on, and `bare` leaves Navscope's tooling out.
 */

const cases = Object.entries({ ...views.leakingViews, ...models.leakingModels, ...clean.cleanCases }).map(
  ([name, { View, ...options }]) => {
    const route = screen(name, { path: `/cases/${name}`, ...options })
    function Case({ model }) {
      return (
        <>
          <NavigationBar title={name} />
          {View && <View model={model} />}
        </>
      )
    }
    return { route, Case }
  },
)

const index = screen('index', { path: '/' })
const about = screen('about', { path: '/about' })
const flow = stack('flow', {
  root: index,
  routes: cases.map(({ route }) => route),
  start: () => new models.FlowModel(),
})
const app = tabs('app', {
  tabs: [flow, about],
  routes: [models.preview],
  start: (self) => self.provide(session, new Store()),
})

function Index() {
  return (
    <ul style={{ columns: 3 }}>
      {cases.map(({ route }) => (
        <li key={route.name}>
          <Link to={route}>{route.name}</Link>
        </li>
      ))}
    </ul>
  )
}

function Frame({ children }) {
  const actions = useRef([])
  return <views.Toolbar value={actions}>{children}</views.Toolbar>
}

function Tabs({ children }) {
  return (
    <>
      {children}
      <TabBar />
    </>
  )
}

const nav = createNavigator(app)
if (!settings.has('bare')) inspect(nav)
models.mirrorStack(nav)
syncHistory(nav)

const Mode = settings.has('strict') ? StrictMode : Fragment
const screens = [
  view(app, Tabs),
  view(index, Index),
  view(models.preview, () => <p>Preview</p>),
  view(about, () => <p>About</p>),
  ...cases.map(({ route, Case }) => view(route, Case)),
]
createRoot(document.getElementById('root')).render(
  <Mode>
    <Frame>
      <NavigationView navigator={nav} views={screens} />
    </Frame>
  </Mode>,
)

// A real app reads its caches. Without a reader, a minifier would remove them and their leaks.
addEventListener('pagehide', () => console.debug({ ...views, ...models, ...clean }))
