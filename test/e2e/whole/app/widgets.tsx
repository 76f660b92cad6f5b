// Each control writes down what it got. "Finish" throws that list, so a replay reproduces the error only if it did all the same.
import * as Select from '@radix-ui/react-select'
import { useState } from 'react'

const log = []
const note = (text) => void log.push(text)

customElements.define(
  'x-card',
  class extends HTMLElement {
    connectedCallback() {
      this.attachShadow({ mode: 'open' }).innerHTML = '<button>Inside</button>'
      this.shadowRoot.firstChild.onclick = () => note('shadow')
    }
  },
)

function LongList() {
  const [top, setTop] = useState(0)
  const first = Math.floor(top / 20)
  return (
    <div
      data-testid="list"
      style={{ height: 60, overflow: 'auto' }}
      onScroll={({ target }) => setTop(target.scrollTop)}
    >
      <div style={{ height: 2_000, position: 'relative' }}>
        {[first, first + 1, first + 2].map((row) => (
          <button key={row} style={{ position: 'absolute', top: row * 20 }} onClick={() => note(`row ${row}`)}>
            Row {row}
          </button>
        ))}
      </div>
    </div>
  )
}

function Tip() {
  const [isOpen, setOpen] = useState(false)
  return (
    <div onPointerEnter={() => setOpen(true)} onPointerLeave={() => setOpen(false)}>
      <span>Account</span>
      {isOpen && <button onClick={() => note('by script')}>Profile</button>}
    </div>
  )
}

const query = (url, operationName, variables) =>
  fetch(url, {
    method: 'POST',
    body: JSON.stringify({ operationName, query: `query ${operationName} { a }`, variables }),
  })
    .then((response) => response.text())
    .then(note)

export function Widgets({ backend }) {
  const [isSaving, setSaving] = useState(false)
  function finish() {
    throw new Error(`Got ${[...log, new Date().getFullYear(), innerWidth, sessionStorage.getItem('tab')].join(', ')}`)
  }
  const save = () => (setSaving(true), fetch(`${backend()}/slow`).then(() => setSaving(false)))
  const ask = async () => {
    await query(`${backend()}/graphql`, 'Tea', { page: 2 })
    await query(`${backend()}/graphql`, 'Mug', { page: 2 })
  }
  return (
    <>
      <style>{'.menu button { display: none } .menu:hover button { display: inline }'}</style>
      <p onDoubleClick={() => note('double')}>Twice</p>
      <input aria-label="Search" onKeyDown={({ key, target }) => key === 'Enter' && note(`search ${target.value}`)} />
      <textarea placeholder="Remarks" onBlur={({ target }) => note(JSON.stringify(target.value))} />
      <input aria-label="Code" onPaste={({ clipboardData }) => note(`pasted ${clipboardData.getData('text')}`)} />
      <input aria-label="Day" type="date" onBlur={({ target }) => note(target.value)} />
      <Select.Root onValueChange={note}>
        <Select.Trigger>
          <Select.Value placeholder="Pick a size" />
        </Select.Trigger>
        <Select.Portal>
          <Select.Content position="popper">
            {['Small', 'Large'].map((size) => (
              <Select.Item key={size} value={size}>
                <Select.ItemText>{size}</Select.ItemText>
              </Select.Item>
            ))}
          </Select.Content>
        </Select.Portal>
      </Select.Root>
      <table>
        <tbody>
          {['Tea', 'Mug'].map((name) => (
            <tr key={name}>
              <td>{name}</td>
              <td>
                <button onClick={() => note(`${name} ${confirm('Sure?')}`)}>Delete</button>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <x-card />
      <div className="menu">
        <span>More</span> <button onClick={() => note('by style')}>Archive</button>
      </div>
      <Tip />
      <LongList />
      <button onClick={ask}>Ask</button>
      <button onClick={save}>Upload</button>
      <button onClick={() => note(`while saving ${isSaving}`)}>Hurry</button>
      <button onClick={() => new WebSocket(backend().replace('http', 'ws'))}>Connect</button>
      <button onClick={() => fetch(`${backend()}/large`).catch(() => {})}>Download</button>
      <canvas width="40" height="20" />
      <button onClick={finish}>Finish</button>
    </>
  )
}
