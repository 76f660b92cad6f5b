// No React here, so the whole flow of the shop also runs in Node.
import {
  command,
  createNavigator,
  dependency,
  effect,
  message,
  prompts,
  screen,
  split,
  stack,
  switcher,
  tabs,
  type NavigatorOptions,
} from 'navscope'
import * as v from 'valibot'
import { Basket } from './basket.ts'
import { createDesigner } from './designer/routes.ts'
import { findProduct } from './products.ts'
import { GUEST, Session, SIGNED_OUT } from './session.ts'

export const basket = dependency<Basket>('basket')
export const session = dependency<Session>('session')

// What the user does travels in messages. They are commands, so a recording holds them and a replay repeats them.
export const signedIn = message('signedIn', v.object({ email: v.string() }))
export const signedOut = message('signedOut')
export const unlocked = message('unlocked')
export const addedToCart = message('addedToCart', v.object({ id: v.string(), count: v.number() }))

export const copyLink = effect<{ url: string }>('copyLink')

export const login = screen('login', { path: '/login' })
export const notFound = screen('notFound', { path: '*', samples: [{ url: '/nowhere' }] })

// Shop

const order = v.picklist(['featured', 'cheapest', 'dearest'])
export type SortOrder = v.InferOutput<typeof order>

export const sort = screen('sort', { as: 'popover', result: order })
export const catalog = screen('catalog', {
  path: '/',
  params: v.object({ q: v.optional(v.string()), order: v.optional(order) }),
  samples: [{}, { q: 'mug' }],
  routes: [sort],
})
export const photo = screen('photo', {
  path: '/products/:id/photo',
  as: 'fullScreen',
  samples: [{ id: '42' }],
  start: (self) => ({ item: findProduct(self.params.id) }),
})
export const product = screen('product', {
  path: '/products/:id',
  samples: [{ id: '42' }, { id: '7' }],
  routes: [photo],
  start: (self) => ({
    item: findProduct(self.params.id),
    add: () => self.send(addedToCart, { id: self.params.id, count: 1 }),
  }),
})
export const deals = screen('deals', { path: '/deals' })
export const shop = stack('shop', { root: catalog, routes: [product, deals, notFound] })

// Cart and checkout

export const USUAL_STREET = '1 Harbour Row'

const delivery = v.object({ street: v.optional(v.string(), USUAL_STREET) })

export const discard = screen('discard', { as: 'confirm', result: v.boolean() })
export const address = screen('address', { params: delivery, samples: [{}] })
export const payment = screen('payment', { params: delivery, samples: [{ street: '8 Mill Lane' }] })
export const checkout = stack('checkout', { path: '/checkout', as: 'sheet', root: address, routes: [payment, discard] })
export const thanks = screen('thanks', {
  as: 'alert',
  params: v.object({ number: v.number() }),
  samples: [{ number: 1001 }],
})
export const cart = screen('cart', {
  path: '/cart',
  // Handed back, not asked for: after a reload in the middle of the checkout, nobody is waiting on `ask`.
  receives: delivery,
  start(self) {
    self.onReceive(({ street }) => self.present(thanks({ number: self.get(basket).order(street).number })))
  },
})
export const bag = stack('bag', { root: cart, routes: [checkout, thanks] })

/** Fills the cart and goes to it as one change, and stands in a recording as one step. */
export const buyNow = command('buyNow', ({ id }: { id: string }) => [
  { type: 'send', name: addedToCart.name, payload: { id, count: 1 } },
  { type: 'navigate', route: cart.name },
])

// Help

export const topics = screen('topics', { path: '/help' })
export const article = screen('article', { path: '/help/:slug', samples: [{ slug: 'delivery' }] })
export const help = split('help', { sidebar: topics, detail: article({ slug: 'care' }) })

// Search

export const results = screen('results', { path: '/search?q', samples: [{}, { q: 'glaze' }] })
export const search = stack('search', { root: results })

// Account

export const unlock = screen('unlock', { as: 'sheet' })
export const orders = screen('orders', {
  path: '/account/orders',
  enter: ({ get }) => get(session).read().isUnlocked || { redirect: unlock, resume: true },
})
/** Its model is a navigator, which is disposed of when this screen finishes. */
export const commission = screen('commission', { path: '/account/commission', start: createDesigner })
export const profile = screen('profile', { path: '/account' })
export const account = stack('account', { root: profile, routes: [orders, unlock, commission] })

export const contact = screen('contact', { as: 'sheet' })

export const main = tabs('main', {
  tabs: [shop, bag, help, contact, account, search],
  actions: { contact: (self) => self.present(contact) },
  enter({ command, get }) {
    // Going there by name lets a guest in, so that a script needs no sign-in. A link waits for one.
    const isByName = command?.type === 'switchTo' || command?.type === 'navigate'
    return isByName || !!get(session).read().email || { redirect: login, resume: true }
  },
  start(self) {
    const visitor = self.get(session)
    const contents = new Basket(visitor)
    visitor.update({ email: visitor.read().email ?? GUEST })
    self.provide(basket, contents)
    self.on(addedToCart, ({ id, count }) => contents.add(id, count))
  },
})

export const app = switcher('app', {
  initial: login,
  routes: [main, ...prompts],
  start(self) {
    const visitor = self.get(session)
    self.on(signedIn, ({ email }) => {
      visitor.update({ email })
      self.switchTo(main)
    })
    self.on(unlocked, () => visitor.update({ isUnlocked: true }))
    self.on(signedOut, () => {
      visitor.write(SIGNED_OUT)
      self.restart()
    })
  },
})

export function createShop(visitor = new Session(), options?: NavigatorOptions) {
  return createNavigator(app, { commands: [buyNow], dependencies: [session.provide(visitor)], ...options })
}
