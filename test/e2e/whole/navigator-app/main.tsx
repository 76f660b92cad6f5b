import { syncHistory } from 'navscope/history'
import { inspect } from 'navscope/inspect'
import { Link, NavigationView, view } from 'navscope/react'
import { createRoot } from 'react-dom/client'
import { createShop, home, item, paid } from './routes.ts'

const nav = createShop()
inspect(nav, { recordEverything: true, redact: ['iban'] })
syncHistory(nav)

const pay = () => fetch('/pay', { method: 'POST' }).then(() => nav.push(paid()))

const views = [
  view(home, () => (
    <>
      <input aria-label="iban" /> <Link to={item({ id: '7' })}>Teapot</Link>
    </>
  )),
  view(item, () => (
    <h1>
      <button onClick={pay}>Pay</button>
    </h1>
  )),
  view(paid, () => <p>Paid</p>),
]
createRoot(document.getElementById('root')).render(<NavigationView navigator={nav} views={views} />)
