import { Autocomplete, MenuItem, Select, Tab, Tabs, TextField, Tooltip } from '@mui/material'
import { useState } from 'react'

export function Clean() {
  const [tab, setTab] = useState(0)
  return (
    <main>
      <Select id="open" defaultValue="s">
        <MenuItem value="s">Small</MenuItem>
        <MenuItem value="l">Large</MenuItem>
      </Select>
      <Tabs value={tab} onChange={(_, next) => setTab(next)}>
        <Tab label="Size" />
        <Tab label="Colour" />
      </Tabs>
      <Autocomplete options={['Tea', 'Coffee']} renderInput={(params) => <TextField {...params} label="Drink" />} />
      <Tooltip title="In stock" open>
        <span>Mug</span>
      </Tooltip>
    </main>
  )
}
