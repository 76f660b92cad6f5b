import { screen, split, stack, switcher, tabs, typed } from 'navscope'

/** What the tests set and count. Nothing here guards the signed-in screens: logout must hold without. */
export const controls = { prompts: 0, ordersGuard: () => true }

const login = screen('login', { path: '/login' })
const notFound = screen('notFound', { path: '*' })

const discard = screen('discard', { as: 'confirm' })
const editor = screen('editor', {
  path: '/edit',
  start(self) {
    self.guardLeave(() => {
      controls.prompts++
      return self.ask(discard).then(Boolean)
    })
  },
})
const address = screen('address')
const payment = screen('payment', { path: '/checkout/payment' })
const checkout = stack('checkout', { path: '/checkout', as: 'sheet', root: address, routes: [payment] })
const picker = screen('picker', { params: typed<{ onPick: () => void }>() })
const product = screen('product', { path: '/products/:id', start: () => ({}) })
const catalog = screen('catalog', { path: '/?q' })
const shop = stack('shop', { root: catalog, routes: [product, editor, discard, checkout, picker, notFound] })

const profile = screen('profile', { path: '/me' })
const settings = screen('settings')
const orders = screen('orders', { path: '/me/orders', enter: () => controls.ordersGuard() })
const account = stack('account', { root: profile, routes: [settings, orders] })

const topics = screen('topics', { path: '/help' })
const article = screen('article', { path: '/help/:slug' })
const help = split('help', { sidebar: topics, detail: article })

const main = tabs('main', { tabs: [shop, account, help] })

const guest = screen('guest', { path: '/guest' })
const member = screen('member', { path: '/member' })
const club = switcher('club', { initial: guest, routes: [member] })

/** The tests pick one by name. */
export const roots = {
  app: switcher('app', { initial: login, routes: [main] }),
  oneStack: stack('oneStack', { root: login, routes: [catalog, product] }),
  switcherInTab: tabs('switcherInTab', { tabs: [shop, club] }),
}

export const tabRoutes = [main, roots.switcherInTab]
export const screens = [login, notFound, discard, editor, address, payment, picker, product, catalog].concat([
  profile,
  settings,
  orders,
  topics,
  article,
  guest,
  member,
])
