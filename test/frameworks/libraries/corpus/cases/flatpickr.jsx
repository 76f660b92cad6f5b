// After https://github.com/haoxins/react-flatpickr/pull/12: each picker leaves its calendar in the body.
import flatpickr from 'flatpickr'
import 'flatpickr/dist/flatpickr.css'
import { useEffect, useRef } from 'react'

function Delivery({ destroys }) {
  const field = useRef()
  useEffect(() => {
    const picker = flatpickr(field.current, { defaultDate: '2030-01-15' }) // LEAK
    if (destroys) return () => picker.destroy()
  }, [destroys])
  return <input ref={field} aria-label="Day" />
}

export const Leaky = () => <Delivery />
export const Fixed = () => <Delivery destroys />
