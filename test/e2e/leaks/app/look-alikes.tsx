import { useCoordinator } from 'navscope/react'
import { lazy, useEffect, useRef, useState, useSyncExternalStore } from 'react'
import { createPortal } from 'react-dom'
import { backend, session, Store, withModel } from './shared.ts'

// Screens that do what the leaking ones do, or what is known to trouble leak detectors, and leak nothing.

export const stock = new Store()
export const rowCache = new Map()
export const extras = new WeakMap()
export const weakCache = new Map()
/** Marked as Navscope marks its own objects. */
export const toolLog = []
toolLog['navscope:tooling'] = toolLog
export const client = {}
export const preferences = new Store()

function CleansUp() {
  const [value, setValue] = useState(0)
  const element = useRef(null)
  useEffect(() => {
    const update = () => setValue((count) => count + 1)
    const interval = setInterval(update, 50)
    const observer = new ResizeObserver(update)
    observer.observe(document.body)
    addEventListener('resize', update)
    return () => {
      clearInterval(interval)
      observer.disconnect()
      removeEventListener('resize', update)
    }
  }, [])
  return <p ref={element}>{value}</p>
}

function CancelledLoop() {
  const [time, setTime] = useState(0)
  useEffect(() => {
    let frame = requestAnimationFrame(function draw(now) {
      setTime(now)
      frame = requestAnimationFrame(draw)
    })
    return () => cancelAnimationFrame(frame)
  }, [])
  return <p>{time}</p>
}

/** Never removed, but both go with the element. */
function OwnElement() {
  const [events, setEvents] = useState(0)
  const element = useRef(null)
  useEffect(() => {
    const count = () => setEvents((before) => before + 1)
    element.current.addEventListener('pointerdown', count)
    new MutationObserver(count).observe(element.current, { attributes: true })
  }, [])
  return <p ref={element}>{events}</p>
}

function Stock() {
  return <p>{useSyncExternalStore(stock.subscribe, () => stock.value)}</p>
}

function LateFetch() {
  const [text, setText] = useState('Loading')
  useEffect(() => {
    void fetch(`http://${backend}/slow`)
      .then((response) => response.text())
      .then(setText)
  }, [])
  return <p>{text.slice(0, 20)}</p>
}

function Toast() {
  const [isShown, setShown] = useState(true)
  useEffect(() => {
    setTimeout(() => setShown(false), 1_500)
  }, [])
  return <p hidden={!isShown}>Saved</p>
}

function LogsElement() {
  return <p ref={(element) => console.log(element)}>Logged</p>
}

function Form() {
  const [text, setText] = useState('')
  return (
    <form>
      <input autoFocus value={text} onChange={(event) => setText(event.target.value)} />
      <textarea />
      <div contentEditable />
    </form>
  )
}

function Article() {
  return <p className="prose">Some text to point at and select.</p>
}

function Animated() {
  return <p ref={(element) => void element?.animate({ opacity: [0, 1] }, 300)}>Fading in</p>
}

function Tooltip() {
  return createPortal(<p>In a portal</p>, document.body)
}

/** It is popped while another tab is showing. */
function Background() {
  const self = useCoordinator()
  function leave() {
    self.selectTab(1)
    setTimeout(() => self.pop())
  }
  return <button onClick={leave}>Leave in the background</button>
}

let setLate

/** Its state is set once it has gone, which React notes in a queue of its own. */
function LateState() {
  const [value, setValue] = useState(0)
  useEffect(() => {
    setLate = setValue
    return () => void setTimeout(setStateLate)
  }, [])
  return <p>{value}</p>
}

function setStateLate() {
  setLate?.(1)
  setLate = undefined
}

const hoisted = new Map()

/** As MUI's build does with constant elements. In development, an element names the component that made it. */
const HoistedElement = () => hoisted.get('rule') ?? hoisted.set('rule', <hr />).get('rule')

const Lazy = lazy(async () => ({ default: Article }))

export const cleanCases = {
  cleansUp: { View: CleansUp },
  cancelledLoop: { View: CancelledLoop },
  ownElement: { View: OwnElement },
  externalStore: { View: Stock },
  lateFetch: { View: LateFetch },
  shortTimeout: { View: Toast },
  loggedElement: { View: LogsElement },
  typedInModal: { View: Form, as: 'sheet' },
  typedInScreen: { View: Form },
  selectedText: { View: Article },
  animation: { View: Animated },
  portal: { View: Tooltip },
  hiddenTab: { ...withModel(() => {}), View: Background },
  hoistedElement: { View: HoistedElement },
  lateState: { View: LateState },
  tooling: withModel((model) => toolLog.push(model)),
  // As Dexie does, a client remembers where it was first opened.
  firstError: withModel((model) => {
    const open = () => (client.openedAt ??= new Error(`Opened with ${model.rows.length} rows`))
    open()
  }),
  lazyView: { View: Lazy },
  signalListener: withModel((model, { signal }) => {
    addEventListener('resize', () => (model.latest = innerWidth), { signal })
  }),
  abortedFetch: withModel((model, { signal }) => {
    fetch(`http://${backend}/slow`, { signal }).then(
      (response) => (model.latest = response),
      () => {},
    )
  }),
  awaitedDelay: withModel(async (model) => {
    await new Promise((resolve) => setTimeout(resolve, 1_500))
    model.latest = 'ready'
  }),
  abandonedPromise: withModel((model) => void new Promise(() => {}).then(() => model.rows.pop())),
  loggedModel: withModel((model) => console.log(model)),
  plainDataCache: withModel((model) => rowCache.set('rows', model.rows)),
  weakMapKey: withModel((model) => extras.set(model, { model })),
  weakRefCache: withModel((model, self) => weakCache.set(self.id, new WeakRef(model))),
  navigatorEvents: withModel((model, self) => self.subscribe((event) => (model.latest = event.type))),
  sharedStore: { start: () => preferences },
  providedModel: { start: (self) => self.get(session) },
}
