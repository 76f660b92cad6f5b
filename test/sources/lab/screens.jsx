'use client'
import { createContext, useContext, useEffect, useState } from 'react'

// The screens that show each cause and each finding. With `?faults` they are wrong, and without it they are the clean twins.

/** A value of the first address's query, which outlasts a page load. A build may fix the query. */
export function setting(name) {
  if (typeof location === 'undefined') return null
  const given = new URLSearchParams(globalThis.fixedQuery ?? location.search).get(name)
  if (given !== null) sessionStorage.setItem(name, given)
  return sessionStorage.getItem(name)
}

export const isFaulty = () => setting('faults') !== null
isFaulty()

/** What each app provides of its router: `Link`, `Redirect`, and `useGo`, which is a wrapper of the app's own. */
export const Kit = createContext(null)

export const waitForTest = () =>
  new Promise((resolve) => Object.assign(globalThis, { finishLoading: () => resolve(null) }))

export function breakShelf() {
  throw new Error('The shelf fell down')
}

const PLACES = ['vault', 'slow', 'broken', 'letter', 'splash', 'search', 'checkout', 'inbox', 'sent', 'ping', 'tick']

/** It is handed the link, and so is not the component that rendered it. */
function Item({ children }) {
  return <li>{children}</li>
}

function Menu() {
  const { Link, useGo } = useContext(Kit)
  const go = useGo()
  const [isPlain, setPlain] = useState(false)
  // oxlint-disable-next-line react/set-state-in-effect
  useEffect(() => setPlain(isFaulty()), [])
  async function saveAndLeave() {
    await new Promise((resolve) => setTimeout(resolve, 20))
    go('/welcome')
  }
  function openTwice() {
    go('/orders')
    if (isFaulty()) setTimeout(() => go('/orders'), 150)
  }
  return (
    <ul>
      <Item>
        <Link to="/orders" href="/orders">
          Orders
        </Link>
      </Item>
      {PLACES.map((place) => (
        <button key={place} onClick={() => go(`/${place}`)}>
          {place}
        </button>
      ))}
      <button onClick={saveAndLeave}>save</button>
      <button onClick={openTwice}>twice</button>
      <button onClick={() => go(isFaulty() ? '/oders/7' : '/orders')}>misspelt</button>
      {isPlain && <a href="/welcome">plain</a>}
      <a href="/report.txt" download>
        download
      </a>
      {isPlain && <a href="/trems">dead</a>}
    </ul>
  )
}

export function Page({ title, children = null }) {
  return (
    <main data-title={title}>
      <h1>{title}</h1>
      <Menu />
      {children}
    </main>
  )
}

function Mailbox({ children }) {
  const [isWide, setWide] = useState(false)
  return (
    <div>
      <nav>
        <button onClick={() => setWide(!isWide)}>{isWide ? 'narrow' : 'wide'}</button>
      </nav>
      {children}
    </div>
  )
}

/** The layout of all screens. */
export function Frame({ path, children }) {
  return <Mailbox key={isFaulty() && path === '/sent' ? path : 'all'}>{children}</Mailbox>
}

function Login() {
  const { Redirect } = useContext(Kit)
  return <Redirect to="/welcome" replace />
}

function Splash() {
  const go = useContext(Kit).useGo()
  const isShown = useContext(Kit).useIsShown?.() ?? true
  useEffect(() => {
    const timer = isShown ? setTimeout(() => go('/welcome', !isFaulty()), 100) : undefined
    return () => clearTimeout(timer)
    // oxlint-disable-next-line react/exhaustive-deps
  }, [isShown])
  return <Page title="splash" />
}

/** StrictMode runs this effect twice in development. */
function Onward() {
  const go = useContext(Kit).useGo()
  // oxlint-disable-next-line react/exhaustive-deps
  useEffect(() => void go('/orders'), [])
  return null
}

function Inbox() {
  return <Page title="inbox" />
}

function Search() {
  const go = useContext(Kit).useGo()
  return (
    <Page title="search">
      <input aria-label="Words" onChange={({ target }) => go(`/search?q=${target.value}`, !isFaulty())} />
    </Page>
  )
}

function useReceipt() {
  const go = useContext(Kit).useGo()
  const isShown = useContext(Kit).useIsShown?.() ?? true
  useEffect(() => {
    const timer = isShown ? setTimeout(() => go('/welcome', !isFaulty()), 900) : undefined
    return isFaulty() ? undefined : () => clearTimeout(timer)
    // oxlint-disable-next-line react/exhaustive-deps
  }, [isShown])
}

function Checkout() {
  useReceipt()
  return <Page title="checkout" />
}

function Ping() {
  const { Redirect } = useContext(Kit)
  return <Redirect to="/pong" replace />
}

function Pong() {
  const { Redirect } = useContext(Kit)
  return isFaulty() ? <Redirect to="/ping" replace /> : <Page title="pong" />
}

const plain = (title) => () => <Page title={title} />

export const NotFound = plain('not found')

/** Those that need nothing of a router but the kit. */
export const SCREENS = {
  home: plain('home'),
  orders: plain('orders'),
  welcome: plain('welcome'),
  sent: plain('sent'),
  login: Login,
  splash: Splash,
  onward: Onward,
  search: Search,
  checkout: Checkout,
  inbox: Inbox,
  ping: Ping,
  pong: Pong,
}

export const pathOf = (name) => (name === 'home' ? '/' : `/${name}`)
