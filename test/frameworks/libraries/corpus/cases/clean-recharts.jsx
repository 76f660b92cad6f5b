import { Legend, Line, LineChart, ResponsiveContainer, Tooltip, XAxis, YAxis } from 'recharts'
import { makeRows } from './rows.js'

const rows = makeRows(20)

export function Clean() {
  return (
    <div id="open" style={{ width: 500, height: 250 }}>
      <ResponsiveContainer>
        <LineChart data={rows}>
          <XAxis dataKey="name" />
          <YAxis />
          <Tooltip />
          <Legend />
          <Line dataKey="value" />
        </LineChart>
      </ResponsiveContainer>
    </div>
  )
}
