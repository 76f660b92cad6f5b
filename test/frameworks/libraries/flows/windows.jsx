import { api, Finish, useLog, useMount } from './bug.jsx'

function useMessages() {
  const [log, add] = useLog()
  useMount(() => addEventListener('message', ({ data }) => add(data)))
  return log
}

/** The page of the frame and of the popup. */
export function Inner() {
  async function send({ target }) {
    const found = await api(`search?q=${target.previousSibling.value}`)
    ;(opener ?? parent).postMessage(found)
    if (opener) close()
  }
  return (
    <>
      <input aria-label="Code" />
      <button onClick={send}>Send</button>
    </>
  )
}

export const Frame = () => (
  <>
    <h1>Pay</h1>
    <iframe title="Payment" src="/Inner" style={{ margin: 50 }} />
    <Finish got={useMessages()} wanted="ok" />
  </>
)

export const Popup = () => (
  <>
    <button onClick={() => open('/Inner', 'inner')}>Open</button>
    <Finish got={useMessages()} wanted="ok" />
  </>
)

export const ForeignFrame = () => (
  <>
    <iframe title="Payment" src={`http://localhost:${location.port}/Foreign`} />
    <Finish got={useMessages()} wanted="ok" />
  </>
)

export const Foreign = () => <button onClick={() => parent.postMessage('ok', '*')}>Send</button>

/** As older editors do, it writes its own document into an empty frame. */
export function WrittenFrame() {
  const [log, add] = useLog()
  const frame = useMount(({ contentDocument: inner }) => {
    inner.open()
    inner.write('<body contenteditable style="min-height: 100px"></body>')
    inner.close()
    inner.addEventListener('keyup', () => add(inner.body.textContent))
  })
  return (
    <>
      <iframe title="Editor" ref={frame} />
      <Finish got={log} wanted="h,hi" />
    </>
  )
}
