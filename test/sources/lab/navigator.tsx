import { createNavigator, screen, stack } from 'navscope'
import { syncHistory } from 'navscope/history'
import { inspect } from 'navscope/inspect'
import { Link, NavigationView, useCoordinator, useLeaveGuard, useNavigationState, view } from 'navscope/react'
import 'navscope/styles.css'
import { useEffect } from 'react'
import { breakShelf, isFaulty, Kit, Page, pathOf, SCREENS, waitForTest } from './screens.jsx'

function requireUser() {
  if (sessionStorage.user) return true
  return { redirect: routes.login }
}

const GUARDS = {
  vault: requireUser,
  slow: () => waitForTest().then(() => true),
  broken: () => breakShelf(),
  tick: () => ({ redirect: routes.tock }),
  tock: () => !isFaulty() || { redirect: routes.tick },
}

const names = [...Object.keys(SCREENS), ...Object.keys(GUARDS), 'letter']
const routes = Object.fromEntries(
  names.map((name) => [name, screen(name, { path: pathOf(name), enter: GUARDS[name] })]),
)
const { home, ...others } = routes
const nav = createNavigator(stack('app', { root: home, routes: Object.values(others) }), {
  onRejected() {},
  onError() {},
})
inspect(nav)
syncHistory(nav)

function useGo() {
  const self = useCoordinator()
  return (to, replace) => self.dispatch({ type: replace ? 'replace' : 'push', route: to.slice(1) })
}

function RouteLink({ to, children }) {
  return <Link to={routes[to.slice(1)]}>{children}</Link>
}

function Redirect({ to, replace }) {
  const self = useCoordinator()
  const go = useGo()
  useEffect(() => {
    if (self.isShown) go(to, replace)
    // oxlint-disable-next-line react/exhaustive-deps
  }, [])
  return null
}

function useIsShown() {
  const { id } = useCoordinator()
  return useNavigationState(({ root }) => root.children.at(-1).id === id)
}

function Letter() {
  useLeaveGuard(() => false)
  return <Page title="letter" />
}

const views = names.map((name) =>
  view(routes[name], { ...SCREENS, letter: Letter }[name] ?? (() => <Page title={name} />)),
)

export const app = (
  <Kit value={{ Link: RouteLink, Redirect, useGo, useIsShown }}>
    <NavigationView navigator={nav} views={views} transition="none" />
  </Kit>
)
