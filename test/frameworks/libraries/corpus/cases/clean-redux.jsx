// RTK Query keeps an answer for a minute after its last use.
import { configureStore } from '@reduxjs/toolkit'
import { createApi, fetchBaseQuery } from '@reduxjs/toolkit/query/react'
import { Provider } from 'react-redux'

const api = createApi({
  baseQuery: fetchBaseQuery({ baseUrl: '/api' }),
  endpoints: (build) => ({ rows: build.query({ query: () => 'rows' }) }),
})
const store = configureStore({ reducer: { api: api.reducer }, middleware: (usual) => usual().concat(api.middleware) })

const Rows = () => <p>{api.useRowsQuery().data?.length} rows</p>

export const Clean = () => (
  <Provider store={store}>
    <Rows />
  </Provider>
)
