import axios from 'axios'
import { useEffect, useRef, useState } from 'react'
import { settings } from './shared.ts'

// Leaks that a first look misses or misjudges. Each is on the line that names it, unless the URL says `fixed`.

const isFixed = settings.has('fixed')
const rows = (count) => Array.from({ length: count }, (_, index) => ({ index }))
const lengthOf = (list) => () => list.length
const signalIfFixed = (signal) => (isFixed ? signal : undefined)
const { sheet } = document.head.appendChild(document.createElement('style'))
const { clips, canvases, frames, lastFifty, typed, byId } = (window.kept = {
  clips: [],
  canvases: [],
  frames: [],
  lastFifty: new Map(),
  typed: [],
  byId: new Map(),
})
let visits = 0
let membersVisits = 0

// With an interceptor, axios sends its request in a later microtask, when the caller has left the call stack.
const signedIn = axios.create()
signedIn.interceptors.request.use((request) => request)
const ROWS_URL = `data:application/json,${JSON.stringify({ items: rows(400) })}`

function keepItems({ data }) {
  window.items = isFixed ? [data.items] : [...(window.items ?? []), data.items]
}

function parseItems({ target }) /* ownParser */ {
  keepItems({ data: JSON.parse(target.response) })
}

function every(delay, work: () => unknown) {
  const timer = setInterval(work, delay)
  return () => clearInterval(timer)
}

function Listening({ listen, cleansUp = isFixed }) {
  useEffect(() => {
    const stop = new AbortController()
    listen(cleansUp ? { signal: stop.signal } : {})
    return () => stop.abort()
  }, [listen, cleansUp])
  return <p>Here</p>
}

const onOnline = (options) => addEventListener('online', lengthOf([]), options) // spinner
const onOffline = (options) => addEventListener('offline', lengthOf([]), options) // belowFold
const onKeyUp = (options) => addEventListener('keyup', lengthOf([]), options) // dialog

function Spinner() {
  const [isReady, setReady] = useState(false)
  useEffect(() => {
    const timer = setTimeout(() => setReady(true), 1_050)
    return () => clearTimeout(timer)
  }, [])
  return isReady ? <Listening listen={onOnline} /> : <p aria-busy="true">Loading</p>
}

function BelowFold() {
  const [isSeen, setSeen] = useState(false)
  function watch(element) {
    const observer = new IntersectionObserver(([entry]) => entry.isIntersecting && setSeen(true))
    observer.observe(element)
    return () => observer.disconnect()
  }
  return (
    <div ref={watch} style={{ marginTop: 1_500, height: 20 }}>
      {isSeen && <Listening listen={onOffline} />}
    </div>
  )
}

/** Its buttons are marked as nothing, and what it gathers goes with the screen. */
function Dialog({ cleansUp }) {
  const [isOpen, setOpen] = useState(false)
  const [count, setCount] = useState(0)
  const added = useRef([])
  const add = () => setCount(added.current.push(rows(300)))
  return (
    <>
      <button onClick={() => setOpen(true)}>Open</button>
      <button onClick={add}>Add</button>
      {rows(count).map(({ index }) => (
        <p key={index}>Row</p>
      ))}
      {isOpen && <Listening listen={onKeyUp} cleansUp={cleansUp} />}
      {isOpen && <button onClick={() => setOpen(false)}>Close</button>}
    </>
  )
}

function Polling({ most }) {
  const points = useRef([])
  function poll() {
    if (points.current.push(rows(100)) > most) points.current.shift() // polling
  }
  useEffect(() => every(5_000, poll))
  return <p>Live</p>
}

function Typing() {
  function search({ target }) {
    if (!isFixed) typed.push(rows(100)) // typing
    void fetch(`http://${settings.get('backend')}/search?q=${target.value}`).then((response) => response.text())
  }
  return <input aria-label="Search" onChange={search} />
}

const cleaning = (signal, undo) => isFixed && signal.addEventListener('abort', undo)

export const cases = {
  spinner: { View: Spinner },
  belowFold: { View: BelowFold },
  dialog: { View: () => <Dialog cleansUp={isFixed} /> },
  dialogTwin: { View: () => <Dialog cleansUp /> },
  polling: { View: () => <Polling most={isFixed ? 20 : Infinity} /> },
  typing: { View: Typing },
  list: {
    View: () =>
      rows(10).map(({ index }) => (
        <a key={index} href={`/items/${index}`}>
          {index}
        </a>
      )),
  },
  byId: {
    path: '/items/:id',
    samples: [{ id: '0' }],
    start({ params }) {
      if (!isFixed) byId.set(params.id, params.id) // byId
    },
  },
  answers: {
    async start() {
      const answer = await Response.json({ items: rows(300) }).json() // answers
      window.answers = isFixed ? [answer.items] : [...(window.answers ?? []), answer.items]
    },
  },
  axios: {
    async start() {
      keepItems(await signedIn.get(ROWS_URL)) // axios
    },
  },
  ownParser: {
    start() {
      const request = new XMLHttpRequest()
      request.open('GET', ROWS_URL)
      request.onload = parseItems
      request.send()
    },
  },
  adopted: {
    start({ signal }) {
      const own = new CSSStyleSheet()
      own.replaceSync('h1 { color: teal }') // adopted
      document.adoptedStyleSheets.push(own)
      cleaning(signal, () => document.adoptedStyleSheets.pop())
    },
  },
  expiring: {
    start() {
      const url = URL.createObjectURL(new Blob(['a,b']))
      setTimeout(URL.revokeObjectURL.bind(URL, url), 40_000)
    },
  },
  everyThird: {
    start({ signal }) {
      if (++visits % 3 === 0) addEventListener('focus', lengthOf([]), { signal: signalIfFixed(signal) }) // everyThird
    },
  },
  two: {
    start({ signal }) {
      addEventListener('copy', lengthOf(rows(20_000)), { signal: signalIfFixed(signal) }) // two
      addEventListener('cut', lengthOf(rows(200)), { signal: signalIfFixed(signal) }) // two
    },
  },
  html: {
    start({ signal }) {
      document.body.insertAdjacentHTML('beforeend', '<i hidden></i>') // html
      cleaning(signal, () => document.body.lastChild.remove())
    },
  },
  rules: {
    start({ signal }) {
      sheet.insertRule('.column { width: 1px }') // rules
      cleaning(signal, () => sheet.deleteRule(0))
    },
  },
  chain: {
    start() /* chain */ {
      window.chain = { before: isFixed ? undefined : window.chain, rows: rows(100) }
    },
  },
  buffer: {
    start({ signal }) {
      clips.push(new Float32Array(250_000)) // buffer
      cleaning(signal, () => clips.pop())
    },
  },
  canvas: {
    start({ signal }) {
      const canvas = new OffscreenCanvas(500, 500)
      canvas.getContext('2d')
      canvases.push(canvas) // canvas
      cleaning(signal, () => canvases.pop())
    },
  },
  frameLoop: {
    start({ signal }) {
      function draw() {
        if (isFixed && signal.aborted) return
        if (!isFixed) frames.push(rows(5))
        requestAnimationFrame(draw)
      }
      requestAnimationFrame(draw) // frameLoop
    },
  },
  fifty: {
    start() {
      lastFifty.set(Math.random(), rows(100))
      if (lastFifty.size > 50) lastFifty.delete(lastFifty.keys().next().value)
    },
  },
  members: {
    enter: () => !settings.has('signsOut') || membersVisits++ < 4,
    start: () => settings.has('signsOut') && addEventListener('online', lengthOf([])),
  },
  lookups: {
    start() {
      const names = rows(2_000).map(({ index }) => `Row ${index}`)
      window.labels ??= Object.fromEntries(names.map((name) => [name, name.length]))
      window.sum = names.reduce((sum, name) => sum + window.labels[name], 0) + rows(200_000).length
    },
  },
  inbox: {
    start({ signal }) {
      const work = lengthOf([])
      if (isFixed) signal.addEventListener('abort', every(600_000, work))
      else every(600_000, work) // inbox
    },
  },
  orders: {
    start() {
      if (!isFixed) every(600_000, lengthOf([])) // orders
    },
  },
}
