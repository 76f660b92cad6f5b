// The screen asks a worker one question, through a promise, and never ends the worker.
import { useEffect, useState } from 'react'

function ask(worker) {
  worker.postMessage('count')
  return new Promise((resolve) => worker.addEventListener('message', ({ data }) => resolve(data), { once: true }))
}

function Report({ terminates }) {
  const [count, setCount] = useState()
  useEffect(() => {
    const worker = new Worker(new URL('./sum.worker.js', import.meta.url), { type: 'module' }) // LEAK
    worker.onerror = console.error
    void ask(worker).then(setCount)
    if (terminates) return () => worker.terminate()
  }, [terminates])
  return <p id={count && 'ready'}>{count} cells</p>
}

export const Leaky = () => <Report />
export const Fixed = () => <Report terminates />
