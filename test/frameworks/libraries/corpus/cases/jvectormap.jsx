// The fault is the library's: its component never takes its resize listener off the window.
import { VectorMap } from '@react-jvectormap/core'
import { makeRows } from './rows.js'

const paths = Object.fromEntries(makeRows(30).map(({ id, name }) => [id, { name, path: `M${id},0l1,0l0,9Z` }]))
const regions = { name: 'regions', content: { width: 30, height: 9, paths } }

export function Leaky() /* LEAK */ {
  return <VectorMap map={regions} style={{ width: 400, height: 200 }} />
}
