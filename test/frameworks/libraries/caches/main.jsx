// Each visit adds to a query cache. `// LEAK` marks what that must not hide.
import { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query'
import { useEffect, useState } from 'react'
import { createRoot } from 'react-dom/client'
import { BrowserRouter, Link, Route, Routes } from 'react-router'

let visits = 0
const makeRows = () => Array.from({ length: 1_000 }, (_, id) => ({ id }))

function useRows(gcTime) {
  const [visit] = useState(() => visits++)
  return useQuery({ queryKey: [visit], queryFn: async () => makeRows(), gcTime }).data
}

function remember() /* LEAK */ {
  for (let id = 0; id < 2_000; id++) window.latest = { id, before: window.latest }
}

const Clean = () => <p>{useRows(300_000)?.length} rows</p>

function Chain() {
  useEffect(remember, [])
  return <p>{useRows(300_000)?.length} rows</p>
}

function Forever() {
  const [visit] = useState(() => visits++)
  const { data } = useQuery({ queryKey: [visit], queryFn: async () => visit, gcTime: Infinity }) // LEAK
  return <p>Visit {data}</p>
}

const screens = { clean: Clean, chain: Chain, forever: Forever }
const links = Object.keys(screens).map((name) => (
  <Link key={name} to={name}>
    {name}
  </Link>
))

createRoot(document.getElementById('root')).render(
  <QueryClientProvider client={new QueryClient()}>
    <BrowserRouter>
      <Routes>
        <Route path="/" element={links} />
        {Object.entries(screens).map(([path, Screen]) => (
          <Route key={path} path={path} element={<Screen />} />
        ))}
      </Routes>
    </BrowserRouter>
  </QueryClientProvider>,
)
