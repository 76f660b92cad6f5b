import Select from 'react-select'
import { makeRows } from './rows.js'

export const Clean = () => (
  <Select id="open" options={makeRows(20).map(({ id, name }) => ({ value: id, label: name }))} />
)
