// Each visit replaces what the last one stored.
import { useEffect } from 'react'
import { create } from 'zustand'
import { makeRows } from './rows.js'

const useRows = create((set) => ({ rows: [], load: () => set({ rows: makeRows(2000) }) }))

export function Clean() {
  const { rows, load } = useRows()
  useEffect(load, [load])
  return <p>{rows.length} rows</p>
}
