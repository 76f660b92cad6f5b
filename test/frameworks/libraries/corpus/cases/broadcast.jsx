// After https://github.com/trevoro/use-broadcast/pull/3: a hook's channel is never closed.
import { useEffect, useState } from 'react'
import { makeRows } from './rows.js'

function Basket({ closes }) {
  const [rows, setRows] = useState(() => makeRows(1000))
  useEffect(() => {
    const channel = new BroadcastChannel('basket') // LEAK
    channel.onmessage = ({ data }) => setRows([...rows, data])
    if (closes) return () => channel.close()
  }, [closes, rows])
  return <p>{rows.length} items</p>
}

export const Leaky = () => <Basket />
export const Fixed = () => <Basket closes />
