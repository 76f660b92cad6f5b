import { BrowserRouter, Link, Route, Routes } from 'react-router'
import { Screen } from './screen.jsx'
import { isFixed } from './twin.js'

function Home() {
  return <Screen title="home">{isFixed ? <Link to="/modules">modules</Link> : <a href="/modules">modules</a>}</Screen>
}

export const app = (
  <BrowserRouter>
    <Routes>
      <Route path="/" element={<Home />} />
      <Route path="/modules" element={<Screen title="modules" />} />
    </Routes>
  </BrowserRouter>
)
