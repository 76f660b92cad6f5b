// Small things that people do and apps rely on, each of which a recorder easily loses.
import { useRef } from 'react'
import { api, failIf, Finish, useLog, useMount } from './bug.jsx'

export function LongPoll() {
  const [log, add] = useLog()
  useMount(async () => {
    for (;;) add(await api('wait'))
  })
  return <Finish got={log} wanted="1,2" />
}

export function SaveOnUnload() {
  useMount(() => addEventListener('beforeunload', () => sessionStorage.setItem('draft', 'kept')))
  return <Finish got={sessionStorage.getItem('draft')} wanted="kept" />
}

export function UploadProgress() {
  const [log, add] = useLog()
  function send() {
    const request = new XMLHttpRequest()
    request.upload.onprogress = ({ loaded, total }) => loaded === total && add('sent')
    request.open('POST', '/api/upload')
    request.send(new Blob(['hi']))
  }
  return (
    <>
      <button onClick={send}>Send</button>
      <Finish got={log} wanted="sent" />
    </>
  )
}

export const TripleClick = () => (
  <>
    <p>Quote all of this</p>
    <button onMouseDown={() => failIf(getSelection().toString().trim() === 'Quote all of this')}>Finish</button>
  </>
)

/** Nothing on the page shows that the end was reached, or that the pointer rested. */
export function Unseen() {
  const seen = useRef(new Set())
  const onScroll = ({ target }) => target.scrollTop >= 500 && seen.current.add('end')
  const rest = ({ target }) => setTimeout(() => target.matches(':hover') && seen.current.add('rest'), 400)
  return (
    <>
      <section aria-label="Terms" style={{ height: 100, overflow: 'auto' }} onScroll={onScroll}>
        <div style={{ height: 600 }}>Terms</div>
      </section>
      <p onMouseEnter={rest}>Help</p>
      <button onClick={() => failIf(seen.current.size === 2)}>Finish</button>
    </>
  )
}

export function HeldKeys() {
  const [log, add] = useLog()
  useMount(() => {
    addEventListener('keydown', ({ key, repeat }) => add(key + (repeat ? '+' : '')))
    addEventListener('keyup', () => add('up'))
  })
  return (
    <>
      <p onClick={() => add('click')}>Map</p>
      <Finish got={log} wanted="j,j+,up,h,click,up" />
    </>
  )
}

function countDown(onOver) {
  const began = performance.now()
  const tick = (time) =>
    time - began < 1_200 ? requestAnimationFrame(tick) : onOver(performance.now() - began > 1_100)
  requestAnimationFrame(tick)
}

export function Stopwatch() {
  const [log, add] = useLog()
  return (
    <>
      <button onClick={() => countDown(add)}>Start</button>
      <Finish got={log} wanted="true" />
    </>
  )
}

export function StrengthMeter() {
  const [log, add] = useLog()
  return (
    <>
      <input
        type="password"
        aria-label="Password"
        onChange={({ target }) => target.value.length === 3 && add('weak')}
      />
      <Finish got={log} wanted="weak" />
    </>
  )
}
