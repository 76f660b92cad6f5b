import { syncHistory } from 'navscope/history'
import { inspect } from 'navscope/inspect'
import { NavigationView, useLeaveGuard, view } from 'navscope/react'
import { useEffect } from 'react'
import { createRoot } from 'react-dom/client'
import { crooked, editor, home, nav, profile, screens, total } from './routes.ts'

function Total({ model }) {
  if (model.isBroken) throw new Error('The coupon has no value in this currency')
  return <h1>total</h1>
}

function Editor() {
  useLeaveGuard(() => confirm('Leave?'))
  return <h1>editor</h1>
}

function Crooked() {
  useEffect(() => {
    const timer = setTimeout(() => history.replaceState(history.state, '', '/elsewhere'), 50)
    return () => clearTimeout(timer)
  }, [])
  return <h1>crooked</h1>
}

const own = new Map([
  [total, Total],
  [editor, Editor],
  [crooked, Crooked],
])
const views = [home, profile, ...screens].map((route) => view(route, own.get(route) ?? (() => <h1>{route.name}</h1>)))

inspect(nav)
syncHistory(nav)
Object.assign(window, { nav })
createRoot(document.getElementById('root')).render(<NavigationView navigator={nav} views={views} transition="none" />)
