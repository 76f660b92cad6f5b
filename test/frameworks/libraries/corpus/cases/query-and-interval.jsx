// A real leak, an interval, in a component that also makes ordinary use of TanStack Query.
import { useQuery } from '@tanstack/react-query'
import { useEffect, useState } from 'react'
import { fetchRows, makeRows } from './rows.js'

export function Leaky() {
  const [page] = useState(0)
  const [rows, setRows] = useState(() => makeRows(2000))
  const { data } = useQuery({ queryKey: ['rows', page], queryFn: () => fetchRows(page) })
  useEffect(() => void setInterval(() => setRows(rows), 1000), [rows]) // LEAK
  return (
    <p>
      {data?.length} {rows.length}
    </p>
  )
}
