import { DatePicker, Select, Table, Tabs } from 'antd'
import { makeRows } from './rows.js'

const columns = [{ title: 'Name', dataIndex: 'name' }]
const items = ['Open', 'Closed'].map((label) => ({ key: label, label, children: label }))

export const Clean = () => (
  <main>
    <Select options={[{ value: 'Tea' }]} defaultValue="Tea" />
    <DatePicker id="open" />
    <Tabs items={items} />
    <Table rowKey="id" columns={columns} dataSource={makeRows(5)} pagination={false} />
  </main>
)
