import { createNavigator, screen, stack } from 'navscope'
import { syncHistory } from 'navscope/history'
import { inspect } from 'navscope/inspect'
import { NavigationView, view } from 'navscope/react'
import 'navscope/styles.css'
import { createRoot } from 'react-dom/client'

const home = screen('home', { path: '/' })
const tidy = screen('tidy', { path: '/tidy', start: () => ({}) })
const leaky = screen('leaky', {
  path: '/leaky',
  start() {
    const model = { width: 0 }
    addEventListener('resize', () => (model.width = innerWidth))
    return model
  },
})

const nav = createNavigator(stack('app', { root: home, routes: [tidy, leaky] }))
inspect(nav)
syncHistory(nav)

const views = [home, tidy, leaky].map((route) => view(route, () => <p>{route.name}</p>))
createRoot(document.getElementById('root')!).render(<NavigationView navigator={nav} views={views} />)
