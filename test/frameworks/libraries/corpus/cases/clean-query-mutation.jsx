import { useMutation, useQuery } from '@tanstack/react-query'
import { useState } from 'react'
import { fetchRows } from './rows.js'

export function Clean() {
  const [page, setPage] = useState(0)
  const { data } = useQuery({ queryKey: ['rows', page], queryFn: () => fetchRows(page) })
  const save = useMutation({ mutationFn: () => fetchRows(0) })
  return (
    <main>
      <button onClick={() => setPage(page + 1)}>Next</button>
      <button id="open" aria-expanded="false" onClick={() => save.mutate()}>
        Save
      </button>
      {data?.slice(0, 20).map((row) => (
        <p key={row.id}>{row.name}</p>
      ))}
    </main>
  )
}
