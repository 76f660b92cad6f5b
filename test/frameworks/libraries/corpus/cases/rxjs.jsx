// After https://github.com/sveltejs/svelte/pull/2556: the subscription that RxJS returns is dropped.
import { useEffect, useState } from 'react'
import { map, Subject } from 'rxjs'
import { makeRows } from './rows.js'

const prices = new Subject()

function Ticker({ unsubscribes }) {
  const [rows, setRows] = useState(() => makeRows(1000))
  useEffect(() => {
    const subscription = prices.pipe(map((row) => [...rows, row])).subscribe(setRows) // LEAK
    if (unsubscribes) return () => subscription.unsubscribe()
  }, [unsubscribes, rows])
  return <p>{rows.length} prices</p>
}

export const Leaky = () => <Ticker />
export const Fixed = () => <Ticker unsubscribes />
