import { useEffect, useState } from 'react'

// The leaks on which every client must agree, each with its clean twin.

const rows = () => Array.from({ length: 300 }, (_, index) => ({ index }))

function every(delay, work: () => unknown) {
  const timer = setInterval(work, delay)
  return () => clearInterval(timer)
}

function useWidth(removes) {
  const [width, setWidth] = useState(0)
  useEffect(() => {
    const fit = () => setWidth(innerWidth)
    addEventListener('resize', fit)
    return removes ? () => removeEventListener('resize', fit) : undefined
  }, [removes])
  return width
}

const [results, lastTen] = (window.results = [[], []])
const touch = () => (document.body.dataset.polled = 'yes')

export const cases = {
  held: { View: () => useWidth(false) },
  heldTwin: { View: () => useWidth(true) },
  helper: {
    start() {
      every(600_000, touch)
    },
  },
  helperTwin: { start: ({ signal }) => signal.addEventListener('abort', every(600_000, touch)) },
  cache: { start: () => void results.push(rows()) },
  cacheTwin: {
    start() {
      if (lastTen.push(rows()) > 10) lastTen.shift()
    },
  },
}
