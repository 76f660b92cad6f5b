import { Component, createContext, use, useEffect, useRef, useState } from 'react'
import { backend, Store } from './shared.ts'

// Screens whose components leak. Most hold nothing but a state setter, so there is no model or DOM to go by.

export const prices = new Store()
export const bus = new EventTarget()
export const measuredRows = []
export const Toolbar = createContext(null)
let feed

function WindowListener() {
  const [width, setWidth] = useState(0)
  useEffect(() => {
    const onResize = () => setWidth(innerWidth)
    addEventListener('resize', onResize)
  }, [])
  return <p>{width}</p>
}

function WrongCleanup() {
  const [key, setKey] = useState('')
  useEffect(() => {
    document.addEventListener('keydown', (event) => setKey(event.key))
    return () => document.removeEventListener('keydown', setKey)
  }, [])
  return <p>{key}</p>
}

function MediaQuery() {
  const [isDark, setDark] = useState(false)
  useEffect(() => {
    const onScheme = (event) => setDark(event.matches)
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', onScheme)
  }, [])
  return <p>{String(isDark)}</p>
}

function EventBus() {
  const [sales, setSales] = useState(0)
  useEffect(() => {
    const onSale = () => setSales((count) => count + 1)
    bus.addEventListener('sale', onSale)
  }, [])
  return <p>{sales}</p>
}

function Interval() {
  const [time, setTime] = useState(0)
  useEffect(() => {
    const poll = () => setTime(Date.now())
    setInterval(poll, 200)
  }, [])
  return <p>{time}</p>
}

function FrameLoop() {
  const [time, setTime] = useState(0)
  useEffect(() => {
    function draw(now) {
      setTime(Math.floor(now / 1_000))
      requestAnimationFrame(draw)
    }
    const first = requestAnimationFrame(draw)
    return () => cancelAnimationFrame(first)
  }, [])
  return <p>{time}</p>
}

function Resizing() {
  const [height, setHeight] = useState(0)
  useEffect(() => {
    const onMeasure = ([entry]) => setHeight(entry.contentRect.height)
    new ResizeObserver(onMeasure).observe(document.body)
  }, [])
  return <p>{height}</p>
}

function Mutating() {
  const [changes, setChanges] = useState(0)
  useEffect(() => {
    const onMutate = (records) => setChanges(records.length)
    new MutationObserver(onMutate).observe(document.documentElement, { attributes: true })
  }, [])
  return <p>{changes}</p>
}

function Intersecting() {
  const [visible, setVisible] = useState(0)
  useEffect(() => {
    const onIntersect = (entries) => setVisible(entries.length)
    new IntersectionObserver(onIntersect).observe(document.body)
  }, [])
  return <p>{visible}</p>
}

function Setter() {
  const [price, setPrice] = useState(0)
  useEffect(() => void prices.subscribe(setPrice), [])
  return <p>{price}</p>
}

function Subscriber() {
  const [price, setPrice] = useState(0)
  useEffect(() => {
    const onPrice = (value) => setPrice(value)
    prices.subscribe(onPrice)
  }, [])
  return <p>{price}</p>
}

function Socket() {
  const [message, setMessage] = useState('')
  useEffect(() => {
    const onMessage = (event) => setMessage(event.data)
    feed ??= new WebSocket(`ws://${backend}/feed`)
    feed.addEventListener('message', onMessage)
  }, [])
  return <p>{message}</p>
}

function Rows() {
  const row = useRef(null)
  useEffect(() => {
    measuredRows.push(row.current)
  }, [])
  return <p ref={row}>A row</p>
}

class Clock extends Component {
  state = { isOnline: true }

  componentDidMount() {
    addEventListener('online', this.onOnline.bind(this))
  }

  componentWillUnmount() {
    removeEventListener('online', this.onOnline.bind(this))
  }

  onOnline() {
    this.setState({ isOnline: navigator.onLine })
  }

  render() {
    return <p>{String(this.state.isOnline)}</p>
  }
}

function ToolbarAction() {
  const actions = use(Toolbar)
  const [saves, setSaves] = useState(0)
  useEffect(() => {
    const save = () => setSaves((count) => count + 1)
    actions.current.push(save)
  }, [actions])
  return <p>{saves}</p>
}

export const leakingViews = {
  listener: { View: WindowListener },
  wrongCleanup: { View: WrongCleanup },
  mediaQuery: { View: MediaQuery },
  eventBus: { View: EventBus },
  interval: { View: Interval },
  frameLoop: { View: FrameLoop },
  resizeObserver: { View: Resizing },
  mutationObserver: { View: Mutating },
  intersectionObserver: { View: Intersecting },
  subscribedSetter: { View: Setter },
  subscription: { View: Subscriber },
  socket: { View: Socket },
  detachedDom: { View: Rows },
  boundMethod: { View: Clock },
  toolbarRef: { View: ToolbarAction },
}
