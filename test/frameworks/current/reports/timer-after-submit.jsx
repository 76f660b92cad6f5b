import { useEffect, useRef } from 'react'
import { BrowserRouter, Link, Route, Routes, useNavigate } from 'react-router'
import { Screen } from './screen.jsx'
import { isFixed } from './twin.js'

/** It goes off when the test says so, as a slow machine may not have left the screen in time. */
const later = (work) => Object.assign(window, { fireTimer: work })

function Feedback() {
  const navigate = useNavigate()
  const isShown = useRef(true)
  useEffect(() => () => void (isShown.current = false), [])
  const submit = () => later(() => (isFixed && !isShown.current) || navigate('/thanks'))
  return (
    <Screen title="home">
      <button onClick={submit}>send</button> <Link to="/events">events</Link>
    </Screen>
  )
}

export const app = (
  <BrowserRouter>
    <Routes>
      <Route path="/" element={<Feedback />} />
      <Route path="/events" element={<Screen title="events" />} />
      <Route path="/thanks" element={<Screen title="thanks" />} />
    </Routes>
  </BrowserRouter>
)
