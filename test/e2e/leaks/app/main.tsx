import { createNavigator, screen, stack, tabs } from 'navscope'
import { syncHistory } from 'navscope/history'
import { inspect } from 'navscope/inspect'
import { Link, NavigationBar, NavigationView, TabBar, view } from 'navscope/react'
import 'navscope/styles.css'
import { Fragment, StrictMode, useRef } from 'react'
import { createRoot } from 'react-dom/client'
import { FlowModel, mirrorStack, preview } from './leaking-models.tsx'
import { Toolbar } from './leaking-views.tsx'
import { session, settings, Store } from './shared.ts'

/*
 * The app of planted leaks and clean look-alikes, a route each. Any tool can run a case: click its link, then go back.
 * In the URL, `cases` picks a file of them, `strict` turns StrictMode on, and `bare` leaves Navscope's tooling out.
 */

const files = import.meta.glob('./*-cases.ts')
const isHeld = !settings.has('cases')
const { cases: all, home = {}, rootAround } = await files[`./${settings.get('cases') ?? 'held'}-cases.ts`]()

const cases = Object.entries(all).map(([name, { View, ...options }]) => {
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
})

const routes = cases.map(({ route }) => route)
const index = screen(isHeld ? 'index' : 'home', { path: '/', ...home })
const about = screen('about', { path: '/about' })
const flow = stack('flow', { root: index, routes, start: () => new FlowModel() })
const inTabs = tabs('app', {
  tabs: [flow, about],
  routes: [preview],
  start: (self) => self.provide(session, new Store()),
})
const app = isHeld ? inTabs : (rootAround?.(index, routes) ?? stack('app', { root: index, routes }))

function Index() {
  return (
    <ul style={{ columns: 3 }}>
      {routes
        .filter(({ name }) => !all[name].path)
        .map((route) => (
          <li key={route.name}>
            <Link to={route}>{route.name}</Link>
          </li>
        ))}
    </ul>
  )
}

function Frame({ children }) {
  const actions = useRef([])
  return <Toolbar value={actions}>{children}</Toolbar>
}

function Tabs({ children }) {
  return (
    <>
      {children}
      <TabBar />
    </>
  )
}

const nav = (window.nav = createNavigator(app))
if (!settings.has('bare')) inspect(nav)
mirrorStack(nav)
// The others keep their settings through a reload.
if (isHeld) syncHistory(nav)

const Mode = settings.has('strict') ? StrictMode : Fragment
const screens = [
  ...(isHeld ? [view(app, Tabs)] : []),
  view(index, Index),
  view(preview, () => <p>Preview</p>),
  view(about, () => <p>About</p>),
  ...cases.map(({ route, Case }) => view(route, Case)),
]
// An app whose first screen is a sign-in has no view for that.
if (!rootAround)
  createRoot(document.getElementById('root')).render(
    <Mode>
      <Frame>
        <NavigationView navigator={nav} views={screens} />
      </Frame>
    </Mode>,
  )
