// After https://github.com/frappe/builder/pull/783: an editor that is never destroyed.
import { EditorView } from '@codemirror/view'
import { useEffect, useRef } from 'react'
import { makeRows } from './rows.js'

function Source({ destroys }) {
  const box = useRef()
  useEffect(() => {
    const doc = JSON.stringify(makeRows(200), undefined, 2)
    const view = new EditorView({ doc, parent: box.current }) // LEAK
    if (destroys) return () => view.destroy()
  }, [destroys])
  return <div ref={box} />
}

export const Leaky = () => <Source />
export const Fixed = () => <Source destroys />
