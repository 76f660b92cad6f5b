import { lazy, Suspense, useEffect, useState } from 'react'
import { Link, Navigate, Outlet, Route, Routes, useParams, useRoutes } from 'react-router'

function Clock() {
  const [ticks, setTicks] = useState(0)
  useEffect(() => void setInterval(() => setTicks((before) => before + 1), 1000), [])
  return <p>{ticks}</p>
}

const Inner = () => (
  <Routes>
    <Route path="/" element={<p>Home</p>} />
    <Route path="/clock" element={<Clock />} />
  </Routes>
)
const Layout = lazy(() => new Promise((resolve) => setTimeout(resolve, 500, { default: Inner })))

/** The first thing on the page is a fallback, and no link leads anywhere. */
export const LazyLayout = () => (
  <Suspense fallback={<p>Loading</p>}>
    <Routes>
      <Route path="/login" element={<p>Log in</p>} />
      <Route path="*" element={<Layout />} />
    </Routes>
  </Suspense>
)

const Shell = ({ links }) => (
  <main>
    {Object.entries(links).map(([to, label]) => (
      <Link key={to} to={to}>
        {label}
      </Link>
    ))}
    <Outlet />
  </main>
)

/** Only a link tells of the clock. */
export const UseRoutes = () =>
  useRoutes([
    { element: <Shell links={{ '/clock': 'Clock' }} />, children: [{ index: true, element: <p>Home</p> }] },
    { path: 'clock', element: <Clock /> },
  ])

/** Tells the test's server of each time that it is opened. */
function Page({ name }) {
  const { id = '' } = useParams()
  useEffect(() => void fetch(`/opened/${name}/${id}`), [name, id])
  return <h1>{name}</h1>
}

const PRODUCTS = Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`/products/${at + 1}`, 'A product']))

export const Shop = () => (
  <Routes>
    <Route element={<Shell links={{ ...PRODUCTS, '/bye': 'Sign out', '/admin/users': 'Users' }} />}>
      <Route index element={<p>Home</p>} />
      {['products/:id', 'orders/:id', 'bye', 'checkout', 'admin/users', 'admin/delete'].map((path) => (
        <Route key={path} path={path} element={<Page name={path.replace('/:id', '')} />} />
      ))}
    </Route>
  </Routes>
)

export const Locked = () => (
  <Routes>
    <Route path="/login" element={<p>Log in</p>} />
    <Route path="*" element={<Navigate to="/login" replace />} />
  </Routes>
)

/** Some screens need no sign-in, so a run that has none still gets somewhere. */
export const Members = () => (
  <Routes>
    <Route path="/login" element={<input type="password" aria-label="Password" />} />
    <Route path="/help" element={<input type="password" hidden />} />
    <Route path="/" element={<Navigate to="/login?next=1" replace />} />
  </Routes>
)

const inspect = async (...args) => (await import('navscope/adapters/react-router')).inspectRouter(...args)
Object.assign(window, { inspectLate: inspect })

export function Refused() {
  useEffect(() => void inspect('nonsense'), [])
  return <UseRoutes />
}

/** Nothing shows that its call is coming until the attached agent is at work. */
export function LateCall() {
  useEffect(() => void setTimeout(inspect, 300, document), [])
  return <UseRoutes />
}

function Broken(): never {
  throw new Error('No such column')
}

/** No boundary catches the error, so React takes the whole app off the page. */
export const Crashing = () => (
  <Routes>
    <Route path="/" element={<p>Home</p>} />
    <Route path="/broken" element={<Broken />} />
    <Route path="/clock" element={<Clock />} />
  </Routes>
)

export const Rooms = () => (
  <Routes>
    <Route path="/hall" element={<p>Hall</p>} />
    <Route path="/study" element={<p>Study</p>} />
    <Route path="/clock" element={<Clock />} />
  </Routes>
)

const WINGS = ['north', 'east', 'south', 'west']

const Wings = () => (
  <Routes>
    <Route element={<Shell links={Object.fromEntries(WINGS.map((wing) => [`/house/${wing}`, wing]))} />}>
      <Route index element={<p>Hall</p>} />
      {WINGS.map((wing) => (
        <Route key={wing} path={wing} element={<Page key={wing} name={wing} />} />
      ))}
    </Route>
  </Routes>
)

/** For a data router, whose list looks whole until the house is opened. */
export const House = [
  { path: '/', element: <Shell links={{ '/house': 'House', '/garden': 'Garden' }} /> },
  { path: '/garden', element: <p>Garden</p> },
  { path: '/house/*', element: <Wings /> },
]

const [allProducts, lastOffers] = (window.remembered = [new Map(), new Map()])

function CachedProduct() {
  const { id } = useParams()
  useEffect(() => void allProducts.set(id, { id }))
  return <p>{id}</p>
}

function CachedOffer() {
  const { id } = useParams()
  useEffect(() => {
    if (lastOffers.set(id, { id }).size > 4) lastOffers.delete(lastOffers.keys().next().value)
  })
  return <p>{id}</p>
}

const linksTo = (path) =>
  Array.from({ length: 10 }, (_, id) => (
    <Link key={id} to={`${path}/${id + 1}`}>
      {id}
    </Link>
  ))

/** Its first route only redirects, and one screen remembers each id for good. */
export const Catalog = [
  { path: '/', element: <Navigate to="/start" replace /> },
  { path: '/start', element: <h1>Start</h1> },
  { path: '/list', element: <nav>{[linksTo('/products'), linksTo('/offers')]}</nav> },
  { path: '/products/:id', element: <CachedProduct /> },
  { path: '/offers/:id', element: <CachedOffer /> },
]
