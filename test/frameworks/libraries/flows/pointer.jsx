import { DndContext, useDraggable, useDroppable } from '@dnd-kit/core'
import { useState } from 'react'
import { useDropzone } from 'react-dropzone'
import Sortable from 'sortablejs'
import { api, Finish, useLog, useMount } from './bug.jsx'

const ZONE = { marginTop: 90, padding: 40 }

export function DragDrop() {
  const [log, add] = useLog()
  const card = (name) => (
    <p key={name} draggable onDragStart={({ dataTransfer }) => dataTransfer.setData('text/plain', name)}>
      {name}
    </p>
  )
  return (
    <>
      {['Sand', 'Paint'].map(card)}
      <section
        style={ZONE}
        onDragOver={(event) => event.preventDefault()}
        onDrop={({ dataTransfer }) => add(dataTransfer.getData('text/plain'))}
      >
        Finished
      </section>
      <Finish got={log} wanted="Paint" />
    </>
  )
}

export function SortableList() {
  const [order, setOrder] = useState()
  const list = useMount((element) => Sortable.create(element, { onEnd: () => setOrder(element.textContent) }))
  return (
    <>
      <ul ref={list}>
        {['Sand', 'Paint', 'Dry'].map((name) => (
          <li key={name} style={{ padding: 20 }}>
            {name}
          </li>
        ))}
      </ul>
      <Finish got={order} wanted="PaintDrySand" />
    </>
  )
}

function Board() {
  const [card, zone] = [useDraggable({ id: 'Paint' }), useDroppable({ id: 'Finished' })]
  const { x = 0, y = 0 } = card.transform ?? {}
  return (
    <>
      <p ref={card.setNodeRef} style={{ translate: `${x}px ${y}px` }} {...card.listeners} {...card.attributes}>
        Paint
      </p>
      <section ref={zone.setNodeRef} style={ZONE}>
        Finished
      </section>
    </>
  )
}

export function DndKit() {
  const [log, add] = useLog()
  return (
    <DndContext onDragEnd={({ over }) => add(over?.id)}>
      <Board />
      <Finish got={log} wanted="Finished" />
    </DndContext>
  )
}

/** The stroke ends where it began, and only its way tells it from a click. */
export function Stroke() {
  const [log, add] = useLog()
  const draw = ({ buttons, nativeEvent }) =>
    buttons && add(`${Math.round(nativeEvent.offsetX)} ${Math.round(nativeEvent.offsetY)}`)
  return (
    <>
      <canvas style={{ display: 'block' }} onPointerMove={draw} />
      <Finish got={log} wanted="60 10,60 40,10 10" />
    </>
  )
}

export function Upload() {
  const [log, add] = useLog()
  async function onDrop([file]) {
    const body = new FormData()
    body.append('file', file)
    add(
      `${file.name} ${new Uint8Array(await file.arrayBuffer()).join('.')} ${await api('upload', { method: 'POST', body })}`,
    )
  }
  const { getRootProps, getInputProps } = useDropzone({ onDrop })
  return (
    <>
      <section {...getRootProps({ style: ZONE })}>
        <input {...getInputProps()} />
        Drop here
      </section>
      <Finish got={log} wanted="a.png 137.0.255 stored,b.txt 104.105 stored" />
    </>
  )
}

/** The input is in no document. */
export function LoosePicker() {
  const [log, add] = useLog()
  function pick() {
    const input = Object.assign(document.createElement('input'), {
      type: 'file',
      onchange: () => input.files[0].text().then(add),
    })
    input.click()
  }
  return (
    <>
      <button onClick={pick}>Import</button>
      <Finish got={log} wanted="hi" />
    </>
  )
}

export function Tap() {
  const [log, add] = useLog()
  const describe = () => `${/Mobile/.test(navigator.userAgent)} ${navigator.maxTouchPoints > 0}`
  return (
    <>
      <p onTouchEnd={() => add(describe())}>Row</p>
      <Finish got={log} wanted="true true" />
    </>
  )
}
