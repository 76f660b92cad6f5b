import { useEffect, useRef, useState } from 'react'
import { markAsTooling } from '../../../src/leaks/watch/markers.ts'

/*
 * Screens that each leak in one way. `start` makes a model and `View` renders it. `host` gives what a navigator would:
 * the parent's model, a way to start a node that stays running, and the app's frame, which stays mounted.
 */

export class ScreenModel {
  items = []
}

export class ParentModel {
  lastChild = null
}

class Store {
  subscribers = new Set()
  subscribe(subscriber) {
    this.subscribers.add(subscriber)
  }
  emit() {
    for (const subscriber of this.subscribers) subscriber()
  }
}

const store = new Store()
const modelCache = new Map()
const openStores = []
const measuredRows = []
const extras = new WeakMap()
const ready = new Promise(() => {})
const toolLog = markAsTooling([])
const audited = []
let socket
let newest

/** Reads the module's variables, as a real app would, so that a minifier keeps them. */
export function describeModule() {
  store.emit()
  return [
    modelCache.size,
    openStores.length,
    measuredRows.length,
    extras.has(document),
    ready,
    socket,
    toolLog,
    audited,
    newest,
  ]
}

function ListenerScreen() {
  const [width, setWidth] = useState(0)
  useEffect(() => {
    const onResize = () => setWidth(innerWidth)
    addEventListener('resize', onResize)
  }, [])
  return <p>{width}</p>
}

function KeyScreen() {
  const [key, setKey] = useState('')
  useEffect(() => {
    document.addEventListener('keydown', (event) => setKey(event.key))
  }, [])
  return <p>{key}</p>
}

function IntervalScreen() {
  const [time, setTime] = useState(0)
  useEffect(() => {
    function poll() {
      setTime(Date.now())
    }
    setInterval(poll, 3_600_000)
  }, [])
  return <p>{time}</p>
}

function ObserverScreen() {
  const [size, setSize] = useState(0)
  useEffect(() => {
    const onMeasure = (entries) => setSize(entries.length)
    new ResizeObserver(onMeasure).observe(document.body)
  }, [])
  return <p>{size}</p>
}

function MutationScreen() {
  const [changes, setChanges] = useState(0)
  useEffect(() => {
    const onMutate = (records) => setChanges(records.length)
    new MutationObserver(onMutate).observe(document.head, { childList: true })
  }, [])
  return <p>{changes}</p>
}

function VisibilityScreen() {
  const [visible, setVisible] = useState(0)
  useEffect(() => {
    const onIntersect = (entries) => setVisible(entries.length)
    new IntersectionObserver(onIntersect).observe(document.body)
  }, [])
  return <p>{visible}</p>
}

function SubscriptionScreen() {
  const [version, setVersion] = useState(0)
  useEffect(() => {
    const onChange = () => setVersion(Date.now())
    store.subscribe(onChange)
  }, [])
  return <p>{version}</p>
}

function SetterScreen() {
  const [value, setValue] = useState(0)
  useEffect(() => {
    store.subscribe(setValue)
  }, [])
  return <p>{value}</p>
}

function RowsScreen() {
  const row = useRef(null)
  useEffect(() => {
    measuredRows.push(row.current)
  }, [])
  return <p ref={row}>Row</p>
}

export const plantedLeaks = {
  listener: { View: ListenerScreen },
  anonymousListener: { View: KeyScreen },
  interval: { View: IntervalScreen },
  resizeObserver: { View: ObserverScreen },
  mutationObserver: { View: MutationScreen },
  intersectionObserver: { View: VisibilityScreen },
  subscription: { View: SubscriptionScreen },
  subscribedSetter: { View: SetterScreen },
  detachedDom: { View: RowsScreen },
  animationFrame: {
    start() {
      const model = new ScreenModel()
      function tick(time) {
        model.items[0] = time
        requestAnimationFrame(tick)
      }
      requestAnimationFrame(tick)
      return model
    },
  },
  cache: {
    start() {
      const model = new ScreenModel()
      modelCache.set(Math.random(), model)
      return model
    },
  },
  weakMap: {
    start() {
      const model = new ScreenModel()
      extras.set(document, { model, previous: extras.get(document) })
      return model
    },
  },
  promise: {
    start() {
      const model = new ScreenModel()
      const onReady = (value) => model.items.push(value)
      void ready.then(onReady)
      return model
    },
  },
  awaitedPromise: {
    start() {
      const model = new ScreenModel()
      async function load(target) {
        target.items = await ready
      }
      void load(model)
      return model
    },
  },
  socket: {
    start(host) {
      const model = new ScreenModel()
      const onMessage = (event) => model.items.push(event.data)
      socket ??= new WebSocket(`ws://${host.backend}/`)
      socket.addEventListener('message', onMessage)
      return model
    },
  },
  parentModel: { start: (host) => (host.parent.lastChild = new ScreenModel()) },
  params: {
    start(host) {
      const model = new ScreenModel()
      host.startSibling({ draft: model })
      return model
    },
  },
  ownList: {
    start() {
      const model = new ScreenModel()
      openStores.push(model)
      return model
    },
  },
  timeoutLoop: {
    start() {
      const model = new ScreenModel()
      const refresh = async () => {
        model.items.pop()
        setTimeout(refresh, 3_600_000)
      }
      void refresh()
      return model
    },
  },
  chain: {
    start() {
      const model = new ScreenModel()
      model.previous = newest
      return (newest = model)
    },
  },
  loggedAndKept: {
    start() {
      const model = new ScreenModel()
      console.log(model)
      audited.push({ entry: { model } })
      return model
    },
  },
  mountedComponent: {
    start(host) {
      const model = new ScreenModel()
      host.frame.remember(model)
      return model
    },
  },
  moduleExport: {
    start(host) {
      const model = new ScreenModel()
      host.unbundled.remember(model)
      return model
    },
  },
  global: { start: () => (window.lastModel = new ScreenModel()) },
}

/** These let go by themselves in the end. */
export const pendingWork = {
  timeout: {
    start() {
      const model = new ScreenModel()
      const hideToast = () => model.items.pop()
      setTimeout(hideToast, 3_600_000)
      return model
    },
  },
  fetch: {
    start(host) {
      const model = new ScreenModel()
      const onResponse = (response) => model.items.push(response)
      void fetch(`http://${host.backend}/`).then(onResponse)
      return model
    },
  },
  xhr: {
    start(host) {
      const model = new ScreenModel()
      const request = new XMLHttpRequest()
      const onLoad = () => model.items.push(request.response)
      request.addEventListener('load', onLoad)
      request.open('GET', `http://${host.backend}/xhr`)
      request.send()
      return model
    },
  },
}

let setLate
function LateScreen() {
  const [value, setValue] = useState(0)
  useEffect(() => {
    setLate = setValue
  }, [])
  return <p>{value}</p>
}

/** These survive through no fault of the app. `after` runs once the screen is gone. */
export const lookAlikes = {
  logged: {
    start() {
      const model = new ScreenModel()
      console.log(model)
      return model
    },
  },
  tooling: {
    start() {
      const model = new ScreenModel()
      toolLog.push(model)
      return model
    },
  },
  typed: { View: () => <input /> },
  lateState: {
    View: LateScreen,
    after() {
      setLate(1)
      setLate = undefined
    },
  },
}
