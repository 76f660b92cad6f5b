import { useRef, useState } from 'react'
import { api, failIf, Finish, useLog, useMount } from './bug.jsx'

export function Polling() {
  const [state, setState] = useState()
  useMount(() => setInterval(() => api('job').then(setState), 1_100))
  return <Finish got={state} wanted="done" />
}

export function Autosave() {
  const timer = useRef()
  function change() {
    clearTimeout(timer.current)
    timer.current = setTimeout(() => failIf(true), 3_000)
  }
  return <textarea aria-label="Draft" onChange={change} />
}

export function LateAfterLink() {
  function follow(event) {
    event.preventDefault()
    history.pushState(null, '', event.target.href)
    if (event.target.search) setTimeout(() => failIf(true), 1_500)
  }
  return ['/LateAfterLink', '/LateAfterLink?more'].map((href) => (
    <a key={href} href={href} onClick={follow}>
      Go
    </a>
  ))
}

export function Debounce() {
  const timer = useRef()
  const [log, add] = useLog()
  function change({ target }) {
    clearTimeout(timer.current)
    timer.current = setTimeout(() => api(`search?q=${target.value}`).then(add), 400)
  }
  return (
    <>
      <input aria-label="Search" onChange={change} />
      <Finish got={log} wanted="te,teas" />
    </>
  )
}

/** The bug is in what shows while an answer is slow. */
export function SlowAnswer() {
  function load() {
    const timer = setTimeout(() => failIf(true), 1_200)
    void api('slow').then(() => clearTimeout(timer))
  }
  return <button onClick={load}>Load</button>
}

/** No timer keeps this time, so it cannot be skipped. */
export function Countdown() {
  const [log, add] = useLog()
  const bar = useMount((element) => element.animate({ opacity: 0 }, 1_500).finished.then(() => add('over')))
  return (
    <>
      <p ref={bar}>Counting</p>
      <Finish got={log} wanted="over" />
    </>
  )
}

/** The server says what was drawn when the flow was recorded. */
export function Random() {
  const [[first], [log, add]] = [useState(Math.random), useLog()]
  async function draw() {
    const drawn = Math.floor(first * 1e4) + Math.floor(Math.random() * 1e4)
    add((await api('echo', { method: 'POST', body: `${drawn}` })) === drawn)
  }
  return (
    <>
      <button onClick={draw}>Draw</button>
      <Finish got={log} wanted="true,true" />
    </>
  )
}

export function RandomSecret() {
  const [log, add] = useLog()
  const body = () => JSON.stringify({ password: Math.random().toString(36).slice(2) })
  return (
    <>
      <button onClick={() => api('echo', { method: 'POST', body: body() }).then(() => add('made'))}>Draw</button>
      <Finish got={log} wanted="made" />
    </>
  )
}
