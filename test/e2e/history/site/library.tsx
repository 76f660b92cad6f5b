// Both the browser and the test's server render this.
import { createNavigator, screen, stack, tabs } from 'navscope'
import { Link, NavigationBar, NavigationView, TabBar, view } from 'navscope/react'
import { lazy, useEffect, useState } from 'react'

const isUnlocked = () => !!globalThis.sessionStorage?.getItem('unlocked')

const shelf = screen('shelf', { path: '/' })
const book = screen('book', { path: '/books/:id' })
const late = screen('late', { path: '/late' })
const inner = screen('inner', { path: '/inner' })
const unlock = screen('unlock', { as: 'sheet' })
const vault = screen('vault', { path: '/vault', enter: () => isUnlocked() || { redirect: unlock, resume: true } })
const slow = screen('slow', { path: '/slow', enter: () => new Promise((answer) => (globalThis.answer = answer)) })
const books = stack('books', { root: shelf, routes: [book, late, inner, unlock, vault, slow] })
const about = screen('about', { path: '/about' })
const main = tabs('main', { tabs: [books, about] })

/** Its content comes after a fetch, which the test's server can hold back. */
function Long({ title }) {
  const [isLoaded, setLoaded] = useState(false)
  useEffect(
    () =>
      void fetch('/content').then(
        () => setLoaded(true),
        () => {},
      ),
    [],
  )
  globalThis.rendered?.push(title)
  return (
    <>
      <NavigationBar title={title} />
      <p style={{ margin: 24 }}>
        <Link to={book({ id: '1' })}>First</Link>{' '}
        <Link to={book({ id: '2' })} fragment="notes é">
          Notes of the second
        </Link>{' '}
        <a href="#notes é">Notes</a>
      </p>
      {isLoaded && (
        <>
          <div className="well" style={{ height: 100, overflow: 'auto' }}>
            <div style={{ width: 2000, height: 1000 }} />
          </div>
          <div style={{ height: 1500 }} />
          <h2 id="notes é">Notes of {title}</h2>
          <div style={{ height: 1500 }} />
          <p>The end</p>
        </>
      )}
    </>
  )
}

const Late = lazy(() => import('./late.tsx'))
const LateInside = lazy(() => import('./late.tsx'))

function Main({ children }) {
  return (
    <>
      {children}
      <TabBar />
    </>
  )
}

const views = [
  view(main, Main),
  view(shelf, () => <Long title="shelf" />),
  view(book, ({ params }) => <Long title={`book ${params.id}`} />),
  view(late, Late),
  view(inner, () => <LateInside />),
  ...[unlock, vault, slow, about].map((route) => view(route, () => <Long title={route.name} />)),
]

export const createLibrary = (base) => createNavigator(main, { links: { base } })

export const Library = ({ nav }) => <NavigationView navigator={nav} views={views} />
