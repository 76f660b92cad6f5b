import { createNavigator, screen, split, stack, switcher, tabs, typed } from 'navscope'
import * as v from 'valibot'

export const login = screen('login', { path: '/login' })
export const catalog = screen('catalog', { path: '/?q', receives: v.string() })
export const reviews = screen('reviews', { path: '/products/:id/reviews' })
export const product = screen('product', { path: '/products/:id', routes: [reviews], receives: v.string() })
export const note = screen('note', { params: typed<Record<string, unknown>>() })
export const pickAddress = screen('pickAddress', { as: 'sheet', result: v.object({ street: v.string() }) })
export const confirm = screen('confirm', { as: 'confirm', result: v.boolean() })
export const address = screen('address', { path: '/checkout' })
export const payment = screen('payment', { path: '/checkout/payment' })
export const checkout = stack('checkout', { as: 'sheet', root: address, routes: [payment], result: v.number() })
export const shop = stack('shop', { root: catalog, routes: [product, note, pickAddress, checkout] })
export const profile = screen('profile', { path: '/me' })
export const orders = screen('orders', { path: '/me/orders' })
export const account = stack('account', { root: profile, routes: [orders] })
export const folders = screen('folders', { path: '/mail' })
export const folder = screen('folder', { path: '/mail/:folder' })
export const letter = screen('letter', { path: '/mail/:folder/:id' })
export const mail = split('mail', { sidebar: folders, content: folder, detail: letter })
export const sheet = screen('sheet', { path: '/sheets/:name' })
export const main = tabs('main', { tabs: [shop, account, mail], routes: [sheet] })
export const app = switcher('app', { initial: login, routes: [main, confirm] })

/** A navigator whose events and errors are kept. `take()` gives the lifecycle since it was last called, as words. */
export function observe(root, options = {}) {
  const errors: string[] = []
  const nav = createNavigator(root, {
    onRejected() {},
    onError: ({ during, error }) => errors.push(`${during}: ${(error as Error).message}`),
    ...options,
  })
  const events: import('navscope').NavigationEvent[] = []
  nav.subscribe((event) => events.push(event))
  const take = (...types: string[]) => {
    const wanted = types.length ? types : ['started', 'finished']
    return events
      .splice(0)
      .flatMap((event) => ('route' in event && wanted.includes(event.type) ? `${event.type} ${event.route}` : []))
  }
  const commands = () => events.filter((event) => event.type === 'command')
  return { nav, events, errors, take, commands }
}

/** The example app, signed in, with no events yet. */
export function signedIn(options = {}) {
  const observed = observe(app, options)
  observed.nav.switchTo(main)
  observed.take()
  return observed
}

/** What a running container holds, as `product:1` for a node with params. */
export function childrenOf(nav, route) {
  return nav.find(route).node.children.map((node) => [node.route, ...Object.values(node.params)].join(':'))
}
