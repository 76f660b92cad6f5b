'use client'
import { createContext, useContext, useEffect, useState } from 'react'

// The screens that all the apps share. They know nothing of Navscope, and run on a server and on React 18 too.

export const flags = new URLSearchParams(globalThis.location?.search)
// TanStack Router's hash history would carry the query along.
if (flags.has('history')) history.replaceState(null, '', location.pathname)

/** A hook that gives `go`, which takes a path or -1. Each app provides its router's. */
export const Router = createContext<() => (to: string | -1) => void>(null!)
const useGo = () => useContext(Router)()

/** What the app has done, for a test to count, and what lets a slow loader end. */
export const trace = { opened: [] as string[], isSlow: true, finishLoading: () => {} }
Object.assign(globalThis, { trace })

export const slowLoader = () =>
  new Promise<null>((resolve) => {
    trace.finishLoading = () => resolve(null)
    if (!trace.isSlow || flags.has('quick')) setTimeout(trace.finishLoading, 100)
  })

export function brokenLoader(): never {
  throw new Error('The shelf fell down')
}

const MENU = ['products/1', 'products/2', 'ticker', 'letter', 'members', 'slow', 'broken', 'splash', 'reset/hunter22']

export function Page({ title, children = null }) {
  const go = useGo()
  return (
    <main data-title={title}>
      <h1>{title}</h1>
      {MENU.map((path) => (
        <button key={path} onClick={() => go(`/${path}`)}>
          {path}
        </button>
      ))}
      <button onClick={() => go(-1)}>back</button>
      {children}
    </main>
  )
}

export const Home = () => <Page title="home" />
export const Login = () => <Page title="login" />
export const Slow = () => <Page title="slow" />
export const Reset = () => <Page title="reset" />
export const Sorry = () => <Page title="sorry" />

/** Clean, though it has all that is often taken for a leak: a focused input, and a state that is set after it has gone. */
export function Product({ id, shelf = undefined as Set<unknown> | undefined }) {
  const [isLoaded, setLoaded] = useState(false)
  useEffect(() => () => queueMicrotask(() => setLoaded(true)), [])
  // The second product's data is left holding its screen, for as long as the router keeps that data.
  useEffect(() => {
    if (id === '2') shelf?.add(setLoaded)
  }, [id, shelf])
  return (
    <Page title={`product ${id}`}>
      <input autoFocus aria-label="Amount" data-loaded={isLoaded} />
    </Page>
  )
}

export function Ticker() {
  const [price, setPrice] = useState(0)
  useEffect(() => {
    const onResize = () => setPrice(Math.random())
    addEventListener('resize', onResize)
    return flags.has('leak') ? undefined : () => removeEventListener('resize', onResize)
  }, [])
  return <Page title="ticker">{price}</Page>
}

/** Moves on by itself. */
export function Splash() {
  const go = useGo()
  useEffect(() => {
    const timer = setTimeout(() => (trace.opened.push('from splash'), go('/products/9')), 50)
    return () => clearTimeout(timer)
    // oxlint-disable-next-line react/exhaustive-deps
  }, [])
  return <Page title="splash" />
}

/** While `question` is set, a blocker is waiting for one of its answers. */
export function Letter({ question }) {
  // React Router's blocker is in place only after two rounds of effects.
  const [rounds, setRounds] = useState(0)
  // oxlint-disable-next-line react/set-state-in-effect
  useEffect(() => setRounds(Math.min(rounds + 1, 2)), [rounds])
  return (
    <Page title={rounds < 2 ? 'opening' : 'letter'}>
      {question && (
        <>
          <button onClick={question.stay}>stay</button>
          <button onClick={question.leave}>leave</button>
        </>
      )}
    </Page>
  )
}
