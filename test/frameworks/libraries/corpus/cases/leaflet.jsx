// After https://github.com/PaulLeCam/react-leaflet/issues/941: a map outlives its container.
import { circleMarker, map } from 'leaflet'
import { useEffect, useRef } from 'react'
import { makeRows } from './rows.js'

function Depots({ removes }) {
  const box = useRef()
  useEffect(() => {
    const pane = box.current.appendChild(document.createElement('div'))
    const depots = map(pane, { center: [0, 0], zoom: 2 }) // LEAK
    for (const { id, value } of makeRows(40)) circleMarker([id, value]).addTo(depots)
    if (removes) return () => (depots.remove(), pane.remove())
  }, [removes])
  return <div ref={box} />
}

export const Leaky = () => <Depots />
export const Fixed = () => <Depots removes />
