// After https://github.com/shoutem/redux-io/issues/49: `memoize` never forgets, and each visit brings a new key.
import memoize from 'lodash-es/memoize.js'
import { useState } from 'react'
import { makeRows } from './rows.js'

const rowsFor = memoize((query) => makeRows(query.limit))
const USUAL = { limit: 2000 }

function Results({ sharesKey }) {
  const [query] = useState(() => (sharesKey ? USUAL : { ...USUAL }))
  const rows = rowsFor(query) // LEAK
  return <p>{rows.length} results</p>
}

export const Leaky = () => <Results />
export const Fixed = () => <Results sharesKey />
