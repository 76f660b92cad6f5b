import { BrowserRouter, Link, Navigate, Route, Routes } from 'react-router'
import { Screen } from './screen.jsx'
import { isFixed } from './twin.js'

function Home() {
  return (
    <Screen title="home">
      <Link to="/portal">portal</Link>
    </Screen>
  )
}

export const app = (
  <BrowserRouter>
    <Routes>
      <Route path="/" element={<Home />} />
      <Route path="/portal" element={<Navigate to="/catalog" replace={isFixed} />} />
      <Route path="/catalog" element={<Screen title="catalog" />} />
    </Routes>
  </BrowserRouter>
)
