import { ClientSideRowModelModule } from 'ag-grid-community'
import { AgGridReact } from 'ag-grid-react'
import { useState } from 'react'
import { makeRows } from './rows.js'

const columns = [{ field: 'name' }, { field: 'value' }]
const modules = [ClientSideRowModelModule]

export function Clean() {
  const [rows] = useState(() => makeRows(100))
  return (
    <div style={{ height: 200 }}>
      <AgGridReact modules={modules} rowData={rows} columnDefs={columns} />
    </div>
  )
}
