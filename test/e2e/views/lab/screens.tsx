import {
  Dialog,
  Link,
  NavigationBar,
  NodeView,
  SidebarButton,
  TabBar,
  useChildren,
  useCoordinator,
  useIsShown,
  useLeaveGuard,
  useModel,
  useNavigationState,
  useParams,
  useScrollToTop,
  useSwipeBack,
  useTabs,
  useTransitionEnd,
} from 'navscope/react'
import { lazy, useEffect, useState } from 'react'
import * as routes from './routes.ts'

/** Tests read these, and set the switches. */
export const probe = { renders: [], asked: 0, mayLeave: false, isBroken: true, load: () => {} }

function Page({ children }) {
  const self = useCoordinator()
  const name = [self.route, useParams().id].filter(Boolean).join(' ')
  const [count, setCount] = useState(0)
  probe.renders.push(name)
  return (
    <>
      <NavigationBar title={name} />
      <div style={{ padding: 24 }}>
        <button onClick={() => setCount(count + 1)}>Count</button>
        <output>{count}</output>
        <Shown />
        {children}
      </div>
    </>
  )
}

function Shown() {
  return <i data-shown={useIsShown()} />
}

function Home() {
  const self = useCoordinator()
  useScrollToTop()
  return (
    <Page>
      <Link to={routes.item({ id: 'a b' })}>Item</Link> <Link to={routes.pathless}>Pathless</Link>{' '}
      <Link to={routes.flow} data-navscope-anchor="flow">
        Flow
      </Link>{' '}
      <Link to={routes.letter({ id: 'b' })} via="navigate">
        Letter
      </Link>
      <button onClick={() => self.present(routes.menu)}>Menu</button>
      <div className="well" style={{ height: 100, overflow: 'auto' }}>
        <div style={{ height: 1000 }} />
      </div>
      <div style={{ height: 2000 }} />
    </Page>
  )
}

function Item({ params, model }) {
  return (
    <Page>
      <p>{[params.id, model.name, useModel().name].join('|')}</p>
      <div style={{ height: 2000 }} />
    </Page>
  )
}

function Pathless() {
  const routeNames = useNavigationState(({ root }) => root.children.map(({ route }) => route))
  return (
    <Page>
      <p>{[useCoordinator(routes.feed).path, useModel(routes.feed).name, ...routeNames].join('|')}</p>
    </Page>
  )
}

function Guarded() {
  const [isOn, setOn] = useState(true)
  useLeaveGuard(() => (probe.asked++, probe.mayLeave), isOn)
  return (
    <Page>
      <button onClick={() => setOn(false)}>Save</button>
    </Page>
  )
}

function Pinned() {
  useSwipeBack(false)
  return <Page />
}

function Fancy() {
  return (
    <>
      <NavigationBar
        title="Fancy"
        large
        leading={<button>Leading</button>}
        trailing={<button>Trailing</button>}
        accessory={<input aria-label="Filter" />}
        background="rgb(1, 2, 3)"
      />
      <div style={{ height: 2000 }} />
    </>
  )
}

function Form() {
  return (
    <>
      <NavigationBar title="Form" titleView={<em>Custom</em>} backLabel="Zurück" />
      <input aria-label="Name" autoFocus />
    </>
  )
}

function Broken() {
  if (probe.isBroken) throw new Error('<b>No render today</b>')
  return <Page />
}

function Eager() {
  const self = useCoordinator()
  useEffect(() => void self.push(routes.item({ id: 'next' })), [self])
  return <Page />
}

function Main({ children }) {
  return (
    <>
      {children}
      <TabBar
        hideWhenPushed
        items={{ feed: { label: 'Feed' }, extras: { label: 'Extras' }, mail: { label: 'Mail' } }}
      />
    </>
  )
}

const Menu = () => <p style={{ width: 120, height: 80, margin: 0 }}>Choices</p>

const plain = ['about', 'folders', 'folder', 'letter', 'login'].map((route) => [route, Page])

export const createScreens = () => ({
  ...Object.fromEntries(plain),
  home: Home,
  item: Item,
  pathless: Pathless,
  guarded: Guarded,
  pinned: Pinned,
  fancy: Fancy,
  form: Form,
  broken: Broken,
  eager: Eager,
  stillborn: Page,
  menu: Menu,
  main: Main,
  slow: lazy(() => new Promise((resolve) => (probe.load = () => resolve({ default: Page })))),
})

/** What an app might put in place of the defaults. */
export const own = {
  Wrapper: ({ children }) => (
    <>
      <header>Wrapped</header>
      {children}
    </>
  ),
  Columns: () => (
    <div className="columns" style={{ display: 'flex', minHeight: 0 }}>
      {useChildren().map(({ id, isFront }) => (
        <section key={id} data-front={isFront}>
          <NodeView id={id} />
        </section>
      ))}
    </div>
  ),
  OwnTabs: ({ children }) => (
    <>
      {useTabs().map(({ route, isSelected, select }) => (
        <button key={route} onClick={select}>
          {isSelected ? `[${route}]` : route}
        </button>
      ))}
      {children}
    </>
  ),
  Toast: ({ isOpen, dismiss, children }) => (
    <aside hidden={!isOpen} style={{ position: 'fixed', top: 0, height: 200, overflow: 'auto' }}>
      <button onClick={dismiss}>Shoo</button>
      {children}
    </aside>
  ),
  Drawer: (props) => <Dialog {...props} className="drawer" />,
  WithSidebarButton: () => (
    <Page>
      <SidebarButton />
    </Page>
  ),
  WithSearch: ({ children }) => (
    <>
      {children}
      <TabBar items={{ extras: { label: 'Search', role: 'search' } }} />
    </>
  ),
  Arriving: function Arriving() {
    useTransitionEnd(() => probe.arrivals.push(document.querySelectorAll('[data-motion]').length))
    return (
      <Page>
        <Link to={routes.login} transition="fade">
          Fade
        </Link>
      </Page>
    )
  },
  Oops: ({ error }) => <p>Oops: {error.message}</p>,
}
