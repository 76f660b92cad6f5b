// An app that knows nothing of Navscope, and whose screens write as they open.
import { useEffect, useRef, useState } from 'react'
import { createRoot } from 'react-dom/client'
import { createBrowserRouter, Link, Outlet, RouterProvider, useLoaderData } from 'react-router'
import { readByEveryChannel, tell, writeByEveryChannel } from './channels.ts'

const ask = (path, body) =>
  fetch(`/api/${path}`, { method: 'POST', body: JSON.stringify(body) }).then((one) => one.json())
const persisted = (operationName) => ({ operationName, extensions: { persistedQuery: { sha256Hash: operationName } } })

function Cancel() {
  const box = useRef(null)
  useEffect(() => writeByEveryChannel(box.current), [])
  return <div ref={box}>Cancelled</div>
}

function Buttons() {
  const box = useRef(null)
  const cleanUp = useRef(null)
  function send() {
    cleanUp.current?.()
    cleanUp.current = writeByEveryChannel(box.current)
    readByEveryChannel(box.current)
  }
  return (
    <>
      <button onClick={send}>Send</button>
      <a href="/api/sign-out">Sign out</a>
      <div ref={box} />
    </>
  )
}

function Graph() {
  const [answers, setAnswers] = useState()
  useEffect(() => {
    const bodies = [
      { query: 'query Plain { a }' },
      [{ query: 'query Batched { a }' }],
      persisted('GetKnown'),
      persisted('Unknown'),
    ]
    void Promise.all(bodies.map((body) => ask('graphql', body))).then(setAnswers)
    tell({ type: 'subscribe', topic: 'orders' })
  }, [])
  return <p>{answers?.length}</p>
}

/** It handles no failure. */
function Search() {
  const [found, setFound] = useState()
  useEffect(() => void ask('search', { q: 'tea' }).then(setFound), [])
  return <p>Found {found?.count}</p>
}

/** It tries until the server has heard it, and so stays in memory while the server cannot be reached. */
function Retry() {
  const [isSaved, setSaved] = useState(false)
  useEffect(() => {
    const save = () =>
      ask('seen', {}).then(
        () => setSaved(true),
        () => setTimeout(save, 1_500),
      )
    void save()
  }, [])
  return <p>Saved: {`${isSaved}`}</p>
}

function Leaky() {
  const [width, setWidth] = useState(0)
  useEffect(() => {
    ask('view', {}).catch(() => {})
    addEventListener('resize', () => setWidth(innerWidth))
  }, [])
  return <p>Width {width}</p>
}

/** It throws of itself, once a read has come. */
function Broken() {
  useEffect(() => {
    ask('view', {}).catch(() => {})
    void fetch('/api/slow').then(() => Promise.reject(new Error('No price')))
  }, [])
  return <p>Prices</p>
}

const Report = () => <p>Total {useLoaderData().count}</p>
const Layout = () => (
  <>
    {['/', '/orders/1/cancel', '/graph'].map((to) => (
      <Link key={to} to={to}>
        Go {to}
      </Link>
    ))}
    <Outlet />
  </>
)

const screens = {
  'orders/:id/cancel': Cancel,
  buttons: Buttons,
  graph: Graph,
  search: Search,
  retry: Retry,
  leaky: Leaky,
  broken: Broken,
}
const children = [
  { index: true, element: <p>Home</p> },
  ...Object.entries(screens).map(([path, Component]) => ({ path, Component })),
  { path: 'report', loader: () => ask('report', {}), Component: Report },
]

await ask('refresh', {})
createRoot(document.getElementById('root')).render(
  <RouterProvider router={createBrowserRouter([{ Component: Layout, children }])} />,
)
