import { createNavigator, screen, stack } from 'navscope'
import { syncHistory } from 'navscope/history'
import { inspect } from 'navscope/inspect'
import { NavigationView, useCoordinator, useLeaveGuard, view } from 'navscope/react'
import 'navscope/styles.css'
import { useState } from 'react'
import * as screens from './screens.tsx'

const at = (name, options = {}) => screen(name, { path: `/${name}`, ...options })
const home = screen('home', { path: '/' })
const login = at('login')
const routes = {
  products: screen('product', { path: '/products/:id', samples: [{ id: '1' }] }),
  ticker: at('ticker'),
  letter: at('letter'),
  members: at('members', { enter: () => ({ redirect: login }) }),
  slow: at('slow', { enter: () => screens.slowLoader().then(() => true) }),
  splash: at('splash'),
  reset: screen('reset', { path: '/reset/:token' }),
}

function useGo() {
  const self = useCoordinator()
  return (to) => {
    if (to === -1) return self.back()
    const [, name, param] = to.split('/')
    return self.push(param ? routes[name]({ [name === 'reset' ? 'token' : 'id']: param }) : routes[name])
  }
}

function Letter() {
  const [question, setQuestion] = useState()
  const ask = (answer) => setQuestion({ stay: () => answer(false), leave: () => answer(true) })
  useLeaveGuard(() => new Promise(ask).finally(() => setQuestion(undefined)))
  return <screens.Letter question={question} />
}

const views = [
  view(home, screens.Home),
  view(login, screens.Login),
  view(routes.products, ({ params }) => <screens.Product id={params.id} />),
  view(routes.ticker, screens.Ticker),
  view(routes.letter, Letter),
  view(routes.members, () => null),
  view(routes.slow, screens.Slow),
  view(routes.splash, screens.Splash),
  view(routes.reset, screens.Reset),
]

export function start(base) {
  const nav = createNavigator(stack('app', { root: home, routes: [login, ...Object.values(routes)] }), {
    onRejected() {},
  })
  syncHistory(nav, { base })
  const app = (
    <screens.Router value={useGo}>
      <NavigationView navigator={nav} views={views} />
    </screens.Router>
  )
  return { app, stop: inspect(nav), inspectRouter: inspect, inspected: nav }
}
