import { BrowserRouter, Route, Routes, useSearchParams } from 'react-router'
import { Screen } from './screen.jsx'
import { isFixed } from './twin.js'

function Home() {
  const [, setQuery] = useSearchParams()
  return (
    <Screen title="home">
      <input aria-label="Search" onChange={({ target }) => setQuery({ q: target.value }, { replace: isFixed })} />
    </Screen>
  )
}

export const app = (
  <BrowserRouter>
    <Routes>
      <Route path="/" element={<Home />} />
    </Routes>
  </BrowserRouter>
)
