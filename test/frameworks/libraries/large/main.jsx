// An app of real size, for the benchmarks: ROUTES screens in five layouts, each with a table from a query cache and a chart,
// a store of 50 MB, and one leak if LEAKS.
import { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query'
import Chart from 'chart.js/auto'
import { useEffect, useRef, useState } from 'react'
import { createRoot } from 'react-dom/client'
import { createBrowserRouter, Link, Outlet, RouterProvider } from 'react-router'

const SECTIONS = ['sales', 'stock', 'staff', 'money', 'admin']

window.store = Array.from({ length: 450_000 }, (_, id) => ({ id, name: `Customer number ${id}`, tags: [id, id + 0.5] }))

async function fetchRows(page) {
  await fetch(`/?rows=${page}`).then((response) => response.text())
  return window.store.slice(page * 50, page * 50 + 50).map((row) => ({ ...row }))
}

function Bars({ rows }) {
  const canvas = useRef()
  useEffect(() => {
    const data = { labels: rows.map(({ id }) => id), datasets: [{ data: rows.map(({ id }) => id % 7) }] }
    const chart = new Chart(canvas.current, { type: 'bar', data, options: { animation: false, responsive: false } })
    return () => chart.destroy()
  }, [rows])
  return <canvas ref={canvas} width="600" height="200" />
}

function Width() {
  const [width, setWidth] = useState(innerWidth)
  useEffect(() => addEventListener('resize', () => setWidth(innerWidth)), []) // LEAK
  return <p>{width}</p>
}

function Report({ page }) {
  const { data: rows } = useQuery({ queryKey: ['rows', page], queryFn: () => fetchRows(page) })
  if (!rows) return <p>Loading</p>
  return (
    <article data-page={page}>
      {LEAKS && page === 17 && <Width />}
      <Bars rows={rows} />
      <table>
        <tbody>
          {rows.map(({ id, name, tags }) => (
            <tr key={id}>
              <td>{name}</td>
              <td>{tags.join(', ')}</td>
              <td>
                <button>Edit</button>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </article>
  )
}

const each = ROUTES / SECTIONS.length
const pages = Array.from({ length: ROUTES }, (_, page) => ({ page, section: SECTIONS[Math.floor(page / each)] }))

const Frame = () => (
  <>
    <nav>
      {pages.map(({ page, section }) => (
        <Link key={page} to={`/${section}/report-${page}`}>
          {page}{' '}
        </Link>
      ))}
    </nav>
    <Outlet />
  </>
)

const Section = ({ name }) => (
  <section aria-label={name}>
    <Outlet />
  </section>
)

const sections = SECTIONS.map((name) => ({
  path: name,
  element: <Section key={name} name={name} />,
  children: pages
    .filter(({ section }) => section === name)
    .map(({ page }) => ({ path: `report-${page}`, element: <Report key={page} page={page} /> })),
}))

const router = createBrowserRouter([
  { path: '/', element: <Frame />, children: [{ index: true, element: <h1>Home</h1> }, ...sections] },
])

createRoot(document.getElementById('root')).render(
  <QueryClientProvider client={new QueryClient()}>
    <RouterProvider router={router} />
  </QueryClientProvider>,
)
