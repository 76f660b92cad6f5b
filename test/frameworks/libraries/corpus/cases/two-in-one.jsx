// Two independent leaks in one component.
import { useEffect, useState } from 'react'

export function Leaky() {
  const [width, setWidth] = useState(0)
  const [tick, setTick] = useState(0)
  useEffect(() => addEventListener('resize', () => setWidth(innerWidth)), []) // LEAK
  useEffect(() => void setInterval(() => setTick(Date.now()), 1000), []) // LEAK
  return (
    <p>
      {width} {tick}
    </p>
  )
}
