// Each export of each file in `cases` is a route: /chartjs/Leaky. `// LEAK` marks an origin.
import { QueryClient, QueryClientProvider } from '@tanstack/react-query'
import { lazy, StrictMode, Suspense } from 'react'
import { createRoot } from 'react-dom/client'
import { BrowserRouter, Link, Route, Routes } from 'react-router'
import labels from './labels.json'

const files = import.meta.glob('./cases/*.jsx')
const screens = Object.keys(labels).map((path) => {
  const [, file, name] = path.split('/')
  return { path, Screen: lazy(async () => ({ default: (await files[`./cases/${file}.jsx`]())[name] })) }
})

const Home = () =>
  screens.map(({ path }) => (
    <li key={path}>
      <Link to={path}>{path}</Link>
    </li>
  ))

createRoot(document.getElementById('root')).render(
  <StrictMode>
    <QueryClientProvider client={new QueryClient()}>
      <BrowserRouter>
        <Suspense>
          <Routes>
            <Route path="/" element={<Home />} />
            {screens.map(({ path, Screen }) => (
              <Route
                key={path}
                path={path}
                element={
                  <section data-case={path}>
                    <Screen />
                  </section>
                }
              />
            ))}
          </Routes>
        </Suspense>
      </BrowserRouter>
    </QueryClientProvider>
  </StrictMode>,
)
