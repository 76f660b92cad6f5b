import { useEffect, useRef, useState } from 'react'

/** The server sets `IS_FIXED` for the fixed twin, which says in its title that it got this far. */
export function failIf(isReached) {
  if (isReached && window.IS_FIXED) top.document.title = 'reached'
  else if (isReached) throw new Error('The planted bug')
}

export const api = (path, init) => fetch(`/api/${path}`, init).then((response) => response.json())

/** Fails if the screen has come to hold `wanted`. The tester can see what it holds. */
export const Finish = ({ got, wanted }) => (
  <>
    <output>{String(got)}</output>
    <button onClick={() => failIf(String(got) === wanted)}>Finish</button>
  </>
)

export function useLog() {
  const [log, setLog] = useState([])
  return [log, (entry) => setLog((before) => [...before, entry])]
}

/** Calls `start` once, with the element that gets the ref. */
export function useMount(start) {
  const [ref, first] = [useRef(), useRef(start)]
  useEffect(() => void first.current(ref.current), [ref, first])
  return ref
}
