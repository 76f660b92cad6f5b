import { BrowserRouter, Link, Navigate, Route, Routes } from 'react-router'
import { Screen } from './screen.jsx'
import { isFixed } from './twin.js'

const account = { hasVault: true, isSetUp: false }

function Home() {
  return (
    <Screen title="home">
      <Link to="/notes">notes</Link>
    </Screen>
  )
}

function Notes() {
  return account.isSetUp ? <Screen title="notes" /> : <Navigate to="/setup" replace />
}

function Setup() {
  return account[isFixed ? 'isSetUp' : 'hasVault'] ? <Navigate to="/notes" replace /> : <Screen title="setup" />
}

export const app = (
  <BrowserRouter>
    <Routes>
      <Route path="/" element={<Home />} />
      <Route path="/notes" element={<Notes />} />
      <Route path="/setup" element={<Setup />} />
    </Routes>
  </BrowserRouter>
)
