// The app whose size is measured: a stack, a modal and URL sync.
import { createNavigator, screen, stack } from 'navscope'
import { syncHistory } from 'navscope/history'
import { NavigationView, view } from 'navscope/react'
import { createRoot } from 'react-dom/client'

const home = screen('home', { path: '/' })
const item = screen('item', { path: '/items/:id' })
const help = screen('help', { path: '/help', as: 'sheet' })

const nav = createNavigator(stack('app', { root: home, routes: [item, help] }))
syncHistory(nav)

const views = [
  view(home, () => <button onClick={() => nav.push(item({ id: '1' }))}>Open</button>),
  view(item, ({ params }) => <button onClick={() => nav.present(help)}>Help on {params.id}</button>),
  view(help, () => <button onClick={() => nav.dismiss()}>Close</button>),
]
createRoot(document.body).render(<NavigationView navigator={nav} views={views} />)
