// A second React root that is never unmounted, so its own, correct, cleanup never runs.
import { useEffect, useRef, useState } from 'react'
import { createRoot } from 'react-dom/client'
import { makeRows } from './rows.js'

function Legend() {
  const [width, setWidth] = useState(innerWidth)
  useEffect(() => {
    const measure = () => setWidth(innerWidth)
    addEventListener('resize', measure)
    return () => removeEventListener('resize', measure)
  }, [])
  return makeRows(50).map((row) => (
    <p key={row.id}>
      {row.name} at {width}
    </p>
  ))
}

function Embed({ unmounts }) {
  const box = useRef()
  useEffect(() => {
    const root = createRoot(box.current.appendChild(document.createElement('div'))) // LEAK
    root.render(<Legend />)
    if (unmounts) return () => queueMicrotask(() => root.unmount())
  }, [unmounts])
  return <div ref={box} />
}

export const Leaky = () => <Embed />
export const Fixed = () => <Embed unmounts />
