// One screen for each flow, at the address of its name. A screen throws only if the tester's flow has really happened.
import { createRoot } from 'react-dom/client'
import * as editors from './editors.jsx'
import * as habits from './habits.jsx'
import * as network from './network.jsx'
import * as pointer from './pointer.jsx'
import * as recorder from './recorder.jsx'
import * as reports from './reports.jsx'
import * as time from './time.jsx'
import * as windows from './windows.jsx'

const Screen = { ...editors, ...habits, ...network, ...pointer, ...recorder, ...reports, ...time, ...windows }[
  location.pathname.slice(1)
]
createRoot(document.getElementById('root')).render(<Screen />)
