import useSWR from 'swr'
import { fetchRows } from './rows.js'

export function Clean() {
  const { data } = useSWR('rows', () => fetchRows(0), { refreshInterval: 1000 })
  return <p>{data?.length} rows</p>
}
