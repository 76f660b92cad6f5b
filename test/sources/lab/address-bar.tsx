import { useEffect, useSyncExternalStore } from 'react'
import { Frame, Kit, NotFound, SCREENS } from './screens.jsx'

// A router that Navscope does not know.

const subscribe = (listener) => (
  addEventListener('popstate', listener),
  () => removeEventListener('popstate', listener)
)

function go(to, replace) {
  history[replace ? 'replaceState' : 'pushState'](null, '', to)
  dispatchEvent(new Event('popstate'))
}

function Link({ to, children }) {
  function follow(event) {
    event.preventDefault()
    go(to, false)
  }
  return (
    <a href={to} onClick={follow}>
      {children}
    </a>
  )
}

function Redirect({ to, replace }) {
  useEffect(() => go(to, replace), [to, replace])
  return null
}

const Vault = () => <Redirect to="/login" replace />

function App() {
  const path = useSyncExternalStore(subscribe, () => location.pathname)
  const Screen = { ...SCREENS, vault: Vault }[path.slice(1) || 'home'] ?? NotFound
  return (
    <Frame path={path}>
      <Screen />
    </Frame>
  )
}

export const app = (
  <Kit value={{ Link, Redirect, useGo: () => go }}>
    <App />
  </Kit>
)
