// After https://github.com/BearStudio/start-ui-web/issues/106: a component adds an interceptor, and never ejects it.
import axios from 'axios'
import { useEffect, useState } from 'react'
import { makeRows } from './rows.js'

function Orders({ ejects }) {
  const [rows, setRows] = useState(() => makeRows(1000))
  useEffect(() => {
    const id = axios.interceptors.response.use(undefined, () => setRows(rows.slice(1))) // LEAK
    if (ejects) return () => axios.interceptors.response.eject(id)
  }, [ejects, rows])
  return <p>{rows.length} orders</p>
}

export const Leaky = () => <Orders />
export const Fixed = () => <Orders ejects />
