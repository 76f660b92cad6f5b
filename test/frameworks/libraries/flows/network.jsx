import { useRef } from 'react'
import { io } from 'socket.io-client'
import { api, Finish, useLog, useMount } from './bug.jsx'

export function Events() {
  const [log, add] = useLog()
  useMount(() => {
    const source = new EventSource('/api/events')
    source.onmessage = ({ data }) => add(data)
    source.addEventListener('price', ({ data, lastEventId }) => add(`${data}#${lastEventId}`))
  })
  return (
    <>
      <button onClick={() => add('mark')}>Mark</button>
      <Finish got={log} wanted="hello,mark,7#2" />
    </>
  )
}

export function Ndjson() {
  const reader = useRef()
  const [log, add] = useLog()
  useMount(async () => {
    reader.current = (await fetch('/api/lines')).body.pipeThrough(new TextDecoderStream()).getReader()
    for (let part = await reader.current.read(); !part.done; part = await reader.current.read()) add(part.value.trim())
  })
  const stop = () => reader.current.cancel().then(() => add('stopped'))
  return (
    <>
      <button onClick={() => add('mark')}>Mark</button>
      <button onClick={stop}>Stop</button>
      <Finish got={log} wanted={'{"n":1},mark,{"n":2},stopped'} />
    </>
  )
}

export function Socket() {
  const socket = useRef()
  const [log, add] = useLog()
  useMount(() => {
    socket.current = new WebSocket(`ws://${location.host}/api/socket`, 'chat')
    socket.current.binaryType = 'arraybuffer'
    socket.current.onopen = () => add(socket.current.protocol)
    socket.current.onclose = ({ code }) => add(code)
  })
  function send() {
    const id = crypto.randomUUID()
    socket.current.onmessage = ({ data }) =>
      add(typeof data === 'string' ? JSON.parse(data).id === id : new Uint8Array(data).join('.'))
    socket.current.send(JSON.stringify({ id, say: 'hi' }))
  }
  return (
    <>
      <button onClick={send}>Send</button>
      <Finish got={log} wanted="chat,true,0.255,4000" />
    </>
  )
}

export function SocketIo() {
  const socket = useRef()
  const [log, add] = useLog()
  useMount(() => (socket.current = io({ path: '/api/io', transports: ['websocket'] }).on('news', add)))
  return (
    <>
      <button onClick={() => socket.current.emit('order', 'tea', add)}>Send</button>
      <Finish got={log} wanted="open,tea ordered" />
    </>
  )
}

export function BuiltInKey() {
  const [log, add] = useLog()
  useMount(() => api('search?q=ok&api_key=48151623421089').then(add))
  return <Finish got={log} wanted="ok" />
}

export function OddAnswers() {
  const [log, add] = useLog()
  useMount(async () => {
    add((await fetch('/api/empty')).headers.get('content-length'))
    add((await fetch('/api/odd')).status)
    const request = Object.assign(new XMLHttpRequest(), { timeout: 100, ontimeout: () => add('timeout') })
    request.open('GET', '/api/slow')
    request.send()
  })
  return <Finish got={log} wanted="0,999,timeout" />
}

export function Located() {
  const [log, add] = useLog()
  const locate = () => navigator.geolocation.getCurrentPosition(({ coords }) => add(coords.latitude))
  return (
    <>
      <button onClick={locate}>Locate</button>
      <Finish got={log} wanted="48" />
    </>
  )
}
