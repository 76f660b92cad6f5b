// The listener holds only the dialog's own state, and nothing of the screen behind it.
import { useEffect, useState } from 'react'
import { makeRows } from './rows.js'

function Picker({ removes, onClose }) {
  const [rows, setRows] = useState(() => makeRows(2000))
  useEffect(() => {
    const shuffle = () => setRows(rows.toReversed())
    document.addEventListener('paste', shuffle) // LEAK
    if (removes) return () => document.removeEventListener('paste', shuffle)
  }, [removes, rows])
  return (
    <dialog open>
      {rows.length}{' '}
      <button id="close" onClick={onClose}>
        Done
      </button>
    </dialog>
  )
}

function Settings({ removes, startsOpen = false }) {
  const [isOpen, setOpen] = useState(startsOpen)
  return (
    <main>
      <button id="open" aria-haspopup="dialog" onClick={() => setOpen(true)}>
        Pick
      </button>
      {isOpen && <Picker removes={removes} onClose={() => setOpen(false)} />}
    </main>
  )
}

export const Leaky = () => <Settings />
// The same leak, with the dialog on the page at a navigation.
export const Control = () => <Settings startsOpen />
export const Fixed = () => <Settings removes />
