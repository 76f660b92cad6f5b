// Compiled by types.test.ts, never run. It has no cast and annotates only its own classes.
import {
  command,
  confirmPrompt,
  createNavigator,
  errorPrompt,
  dependency,
  effect,
  message,
  openUrl,
  screen,
  split,
  stack,
  switcher,
  tabs,
  typed,
} from 'navscope'
import * as v from 'valibot'
import { expectTypeOf } from 'vitest'

class ProductModel {
  id: string
  constructor(id: string, _signal: AbortSignal) {
    this.id = id
  }
}

const addressSchema = v.object({ street: v.string() })
const addedToCart = message<{ id: string }>('addedToCart')
const signedOut = message('signedOut')
const session = dependency<{ user?: string }>('session')
const share = effect<{ text: string }>('share')

const login = screen('login', { path: '/login' })
const plain = screen('plain')
const catalog = screen('catalog', {
  path: '/?q',
  receives: v.object({ scrollTo: v.number() }),
  start(self) {
    expectTypeOf(self.params).toEqualTypeOf<{ q?: string }>()
    self.onReceive((value) => expectTypeOf(value).toEqualTypeOf<{ scrollTo: number }>())
    // A route declared further down, which leads back here.
    return { open: (id: string) => self.push(product({ id })) }
  },
})
const product = screen('product', {
  path: '/products/:id',
  samples: [{ id: '1' }],
  routes: [() => product, () => reviews],
  enter: ({ params, get }) => (get(session).user || params.id === 'free' ? true : { redirect: login, resume: true }),
  start: (self) => new ProductModel(self.params.id, self.signal),
})
const reviews = screen('reviews', {
  path: '/products/:id/reviews',
  params: v.object({ id: v.string(), page: v.optional(v.number(), 1) }),
  start: (self) => self.params.page,
})
const pickAddress = screen('pickAddress', {
  as: 'sheet',
  result: addressSchema,
  start(self) {
    self.finish({ street: 'Quay' })
    self.finish()
    // @ts-expect-error a result of the wrong shape
    self.finish({ street: 1 })
  },
})
const when = screen('when', { params: typed<{ day: Date }>() })
const checkout = stack('checkout', { root: plain, result: typed<{ order: number }>() })
const shop = stack('shop', {
  root: catalog,
  routes: [product, pickAddress, when, checkout],
  start(self) {
    self.on(addedToCart, (payload) => expectTypeOf(payload).toEqualTypeOf<{ id: string }>())
    self.provide(session, { user: 'a' })
    // @ts-expect-error a dependency of the wrong type
    self.provide(session, { user: 1 })
  },
})
const mail = split('mail', { sidebar: login, detail: product({ id: '1' }) })
const main = tabs('main', { tabs: [shop, mail], actions: { mail: (self) => self.present(pickAddress) } })
const app = switcher('app', { initial: login, routes: [main] })
const buy = command('buy', ({ id }: { id: string }) => [{ type: 'navigate', ...product({ id }) }])
const nav = createNavigator(app, {
  commands: [buy],
  dependencies: [session.provide({})],
  effects: [openUrl.handle(({ url }) => url.length), share.handle(({ text }) => text)],
})

nav.switchTo(main)
nav.push(product({ id: '42' }))
nav.push(catalog)
nav.push(reviews({ id: '1' }))
nav.push(when({ day: new Date() }))
nav.dispatch({ type: 'pop' })
nav.dispatch(buy({ id: '1' }))
nav.popTo(product)
nav.popTo(catalog, { value: { scrollTo: 1 } })
nav.send(addedToCart, { id: '1' })
nav.send(signedOut)
nav.effect(share, { text: 'a' })
nav.find(plain)?.ancestor(checkout)?.finish({ order: 1 })
nav.find(catalog)?.setParams({ q: 'tea' })
expectTypeOf(await nav.ask(pickAddress())).toEqualTypeOf<{ street: string } | undefined>()
expectTypeOf(await nav.ask(checkout)).toEqualTypeOf<{ order: number } | undefined>()
expectTypeOf(await nav.ask(plain)).toEqualTypeOf<undefined>()
expectTypeOf(nav.find(product)?.model).toEqualTypeOf<ProductModel | undefined>()
expectTypeOf(nav.find(reviews)?.params).toEqualTypeOf<{ id: string; page: number } | undefined>()
nav.subscribe((event) => event.type === 'started' && event.route.length + event.id)

const localized = screen('localized', { path: '/:lang?/pages/:id/:part??tab' })
expectTypeOf(nav.find(localized)?.params).toEqualTypeOf<
  { id: string; lang?: string; part?: string; tab?: string } | undefined
>()

const buttons = [
  { label: 'Save', value: 'save' },
  { label: 'Discard', value: 'discard', role: 'destructive' },
] as const
expectTypeOf(await nav.ask(confirmPrompt({ title: 'Leave?', buttons }))).toEqualTypeOf<'save' | 'discard' | undefined>()
expectTypeOf(await nav.ask(confirmPrompt({ title: 'Leave?' }))).toEqualTypeOf<boolean | undefined>()
expectTypeOf(
  await nav.ask(
    errorPrompt('', { buttons: [{ label: 'Retry', value: 'retry' }, { label: 'Later', value: 0 }, { label: 'No' }] }),
  ),
).toEqualTypeOf<'retry' | 0 | undefined>()

// @ts-expect-error params are missing
product()
// @ts-expect-error a route that needs params cannot stand for its destination
nav.push(product)
// @ts-expect-error a param of the wrong type
product({ id: 42 })
// @ts-expect-error a param that the path does not name
product({ id: '1', colour: 'red' })
// @ts-expect-error a route with no params takes none
login({ id: '1' })
// @ts-expect-error a param that the schema refuses
reviews({ id: '1', page: 'two' })
// @ts-expect-error a sample with wrong params
screen('sampled', { path: '/:id', samples: [{ name: '1' }] })
// @ts-expect-error a flow's result of the wrong shape
nav.find(plain)?.ancestor(checkout)?.finish({ order: 'one' })
// @ts-expect-error a result from a route that declares none
nav.find(plain)?.finish(1)
// @ts-expect-error a value that the route does not receive
nav.popTo(catalog, { value: 'top' })
// @ts-expect-error a route that receives nothing
nav.dismissTo(product, { value: 1 })
// @ts-expect-error a message with the wrong payload
nav.send(addedToCart, { id: 1 })
// @ts-expect-error a message without its payload
nav.send(addedToCart)
// @ts-expect-error a handler for another payload
nav.find(shop)?.on(addedToCart, (payload: { count: number }) => payload)
// @ts-expect-error an effect with the wrong payload
nav.effect(openUrl, { href: '/' })
// @ts-expect-error a command that does not exist
nav.dispatch({ type: 'psuh', route: 'product' })
// @ts-expect-error a command without its route
nav.dispatch({ type: 'push' })
// @ts-expect-error new params of the wrong type
nav.find(catalog)?.setParams({ q: 1 })
// @ts-expect-error a stack without a root
stack('empty', {})
