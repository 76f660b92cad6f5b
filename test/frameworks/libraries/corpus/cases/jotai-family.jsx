import { atom, useAtomValue } from 'jotai'
import { atomFamily } from 'jotai/utils'
import { useMemo } from 'react'
import { makeRows } from './rows.js'

const byFilter = atomFamily((filter) => atom(() => makeRows(filter.limit)))
const byLimit = atomFamily((limit) => atom(() => makeRows(limit)))

export function Leaky() {
  const filter = useMemo(() => ({ limit: 5000 }), [])
  return <p>{useAtomValue(byFilter(filter)).length} rows</p> // LEAK: each new object is a new key
}

export const Fixed = () => <p>{useAtomValue(byLimit(5000)).length} rows</p>
