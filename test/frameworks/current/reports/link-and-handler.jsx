import { BrowserRouter, Link, Route, Routes, useNavigate } from 'react-router'
import { Screen } from './screen.jsx'
import { isFixed } from './twin.js'

function Home() {
  const navigate = useNavigate()
  return (
    <Screen title="home">
      <Link to="/runs" onClick={() => isFixed || navigate('/runs')}>
        runs
      </Link>
    </Screen>
  )
}

export const app = (
  <BrowserRouter>
    <Routes>
      <Route path="/" element={<Home />} />
      <Route path="/runs" element={<Screen title="runs" />} />
    </Routes>
  </BrowserRouter>
)
