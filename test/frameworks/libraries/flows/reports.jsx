// Rebuilt from public reports about other recorders. flows.js names the report of each.
import { useState } from 'react'
import { api, failIf, Finish, useLog, useMount } from './bug.jsx'

export function AltGraph() {
  const [log, add] = useLog()
  const note = ({ target }) => add(target.value)
  return (
    <>
      <input aria-label="Email" onChange={note} />
      <select aria-label="Country" onChange={note}>
        <option>Peru</option>
        <option>Chad</option>
      </select>
      <Finish got={log} wanted="a,a@,Chad" />
    </>
  )
}

export const Slider = () => (
  <input
    type="range"
    max="4"
    defaultValue="0"
    aria-label="Volume"
    onChange={({ target }) => failIf(target.value === '2')}
  />
)

export const Hover = () => (
  <>
    <h1>Chart</h1>
    <p onMouseEnter={() => failIf(true)}>Sales</p>
  </>
)

export function HoverMarksRead() {
  const [isRead, setRead] = useState(false)
  return (
    <>
      <h1>Inbox</h1>
      <p onMouseEnter={() => setRead(true)}>Letter</p>
      <Finish got={isRead} wanted="true" />
    </>
  )
}

export function LongPress() {
  const [timer, setTimer] = useState()
  return (
    <button onPointerDown={() => setTimer(setTimeout(() => failIf(true), 500))} onPointerUp={() => clearTimeout(timer)}>
      Hold
    </button>
  )
}

export function WheelZoom() {
  const [log, add] = useLog()
  const map = useMount((element) =>
    element.addEventListener('wheel', (event) => {
      event.preventDefault()
      add(event.deltaY)
    }),
  )
  return (
    <>
      <section ref={map} style={{ height: 200 }}>
        Map
      </section>
      <Finish got={log} wanted="100,-40" />
    </>
  )
}

export function EnterWithoutBlur() {
  const submit = (form) => failIf(form.get('q') === 'tea')
  return (
    <form onSubmit={(event) => (event.preventDefault(), submit(new FormData(event.target)))}>
      <input name="q" aria-label="Search" />
    </form>
  )
}

/** The mask cancels each key and writes the field itself, so no `input` event comes. */
export function Mask() {
  const [value, setValue] = useState('')
  function onKeyDown(event) {
    event.preventDefault()
    setValue((value.replace('-', '') + event.key).replace(/^(\d\d)(?=\d)/, '$1-'))
  }
  return (
    <>
      <input aria-label="Phone" value={value} onKeyDown={onKeyDown} onChange={() => {}} />
      <Finish got={value} wanted="12-34" />
    </>
  )
}

export function Autosuggest() {
  const [[found, setFound], [chosen, choose]] = [useState(), useState()]
  const search = ({ target }) => target.value.length > 2 && api(`search?q=${target.value}`).then(setFound)
  return (
    <>
      <input aria-label="City" onChange={search} onKeyDown={({ key }) => key === 'ArrowDown' && choose(found)} />
      <p id="found">{found}</p>
      <Finish got={chosen} wanted="Lim" />
    </>
  )
}

export function Retry() {
  const [log, add] = useLog()
  const load = () => api('flaky').then(add, () => (add('failed'), load()))
  useMount(load)
  return <Finish got={log} wanted="failed,ok" />
}

export function ReadWriteRead() {
  const [log, add] = useLog()
  const read = () => api('task').then(add)
  useMount(read)
  return (
    <>
      <button onClick={() => api('task', { method: 'PUT' }).then(read)}>Close</button>
      <Finish got={log} wanted="open,closed" />
    </>
  )
}

export function InfiniteScroll() {
  const [log, add] = useLog()
  const more = ({ target }) => target.scrollTop > 300 && log.length === 0 && add('more')
  return (
    <>
      <section aria-label="Feed" style={{ height: 100, overflow: 'auto' }} onScroll={more}>
        <p style={{ height: 600 }}>First</p>
        {log}
      </section>
      <Finish got={log} wanted="more" />
    </>
  )
}

export function MiddlePan() {
  const [isPanned, setPanned] = useState(false)
  return (
    <>
      <canvas onPointerMove={({ buttons }) => buttons === 4 && setPanned(true)} />
      <Finish got={isPanned} wanted="true" />
    </>
  )
}
