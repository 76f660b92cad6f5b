import { screen, stack, switcher } from 'navscope'
import { settings } from './shared.ts'

// A few routes to try the commands on. With `faults` there are also those that end a run, and with `locked` the app
// stays on a sign-in screen.

class TickerModel {
  price = 0
}

const ticker = {
  start() {
    const model = new TickerModel()
    const poll = () => model.price++
    setInterval(poll, 60_000)
    return model
  },
}
const toast = {
  start() {
    const model = new TickerModel()
    setTimeout(() => model.price++, 300)
    return model
  },
}
const item = { path: '/items/:id', samples: [{ id: '1' }], start: () => ({}) }
const order = { path: '/orders/:id' }
const members = {
  enter: () => document.cookie === 'user=guest' && localStorage.token === 'abc' && sessionStorage.pin === '1234',
}
const vault = { path: '/vault/:password', enter: ({ params }) => params.password === 'sesame' }
const broken = {
  start() {
    throw new Error('Bad \u001b[31m<data>\n::error::injected')
  },
}

const hang = {
  start() {
    for (;;) performance.now()
  },
}
const crash = { start: () => void window.crashTab() }
const faults = settings.has('faults') && { hang, crash }

export const cases = { ticker, toast, item, order, members, vault, broken, ...faults }

function locked(root, routes) {
  const login = screen('login')
  return switcher('app', {
    initial: stack('main', { root, routes: routes.slice(0, 1), enter: () => ({ redirect: login }) }),
    routes: [login],
  })
}
export const rootAround = settings.has('locked') ? locked : undefined
