import { createNavigator, screen, stack, switcher } from 'navscope'
import { inspect } from 'navscope/inspect'

// An app with no views, which starts fast. With `?faults` it also has the routes that end a run, and with
// `?locked` it stays on a sign-in screen.

class TickerModel {
  price = 0
}

const ticker = screen('ticker', {
  start() {
    const model = new TickerModel()
    const poll = () => model.price++
    setInterval(poll, 60_000)
    return model
  },
})
const toast = screen('toast', {
  start() {
    const model = new TickerModel()
    setTimeout(() => model.price++, 300)
    return model
  },
})
const home = screen('home')
const item = screen('item', { path: '/items/:id', samples: [{ id: '1' }], start: () => ({}) })
const order = screen('order', { path: '/orders/:id' })
const members = screen('members', {
  enter: () => document.cookie === 'user=guest' && localStorage.token === 'abc' && sessionStorage.pin === '1234',
})
const vault = screen('vault', { path: '/vault/:password', enter: ({ params }) => params.password === 'sesame' })
const broken = screen('broken', {
  start() {
    throw new Error('Bad \u001b[31m<data>\n::error::injected')
  },
})

const hang = screen('hang', {
  start() {
    for (;;) performance.now()
  },
})
const crash = screen('crash', { start: () => void window.crashTab() })
const faults = location.search === '?faults' ? [hang, crash] : []

const login = screen('login')
const main = stack('main', { root: home, routes: [ticker], enter: () => ({ redirect: login }) })

window.nav = createNavigator(
  location.search === '?locked'
    ? switcher('app', { initial: main, routes: [login] })
    : stack('app', { root: home, routes: [ticker, toast, item, order, members, vault, broken, ...faults] }),
)
inspect(window.nav)
