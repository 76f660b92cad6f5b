import fc from 'fast-check'
import { screen, stack, tabs, typed } from 'navscope'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import { app, catalog, checkout, confirm, folders, login, mail, main, note, observe, orders } from './app.ts'
import { pickAddress, product, reviews, shop, signedIn } from './app.ts'
import { treeOf } from './outline.ts'

const SEEDED = { seed: 3, numRuns: 300 }

const holding = (...routes) => observe(stack('flow', { root: screen('home', { path: '/' }), routes })).nav

/** The route and params that a destination comes back as, after its URL has been through a browser's parser. */
function throughUrl(nav, destination) {
  const { pathname, search } = new URL(nav.urlOf(destination), 'https://shop.example')
  nav.popToRoot()
  nav.openLink(pathname + search)
  const { route, params } = nav.state.root.children.at(-1)
  return { route, params }
}

test.each([
  ['/login', 'app[login]'],
  ['/?q=tea', 'app[main[*shop[catalog:tea] -account -mail]]'],
  ['/products/42/reviews', 'app[main[*shop[catalog product:42 reviews:42] -account -mail]]'],
  ['/checkout/payment', 'app[main[*shop[catalog]+sheet(checkout[address payment]) -account -mail]]'],
  ['/me/orders', 'app[main[-shop *account[profile orders] -mail]]'],
  ['/mail/inbox/7', 'app[main[-shop -account *mail[folders folder:inbox *letter:inbox:7]]]'],
  ['/sheets/budget', 'app[main[-shop -account -mail *sheet:budget]]'],
])('%s opens with its parents filled in, and is the URL of that tree', (url, tree) => {
  const { nav } = observe(app)
  nav.openLink(url)
  expect([treeOf(nav), nav.url()]).toEqual([tree, url])
})

describe('navigate', () => {
  test('dismisses, selects and pushes as needed, and keeps the rest', () => {
    const { nav } = signedIn()
    nav.push(product({ id: '1' }))
    nav.present(checkout)
    nav.find(app).present(confirm)
    nav.navigate(orders)
    expect(treeOf(nav)).toBe('app[main[shop[catalog product:1] *account[profile orders] -mail]]')
    nav.navigate(login)
    expect(treeOf(nav)).toBe('app[login]')
  })

  test('pops to a destination that is already open, and pushes one with other params', () => {
    const { nav, take } = signedIn()
    nav.navigate(reviews({ id: '1' }))
    take()
    nav.navigate(product({ id: '1' }))
    expect(take()).toEqual(['finished reviews'])
    nav.navigate(reviews({ id: '2' }))
    expect(treeOf(nav, shop)).toBe('shop[catalog product:1 product:2 reviews:2]')
  })

  test('to what is showing changes nothing', () => {
    const { nav } = signedIn()
    const before = nav.state
    expect(nav.navigate(catalog)).toEqual({ status: 'applied', reason: '"catalog" was already showing.' })
    expect(nav.state).toBe(before)
  })

  test('gives parents their params by name, in their own types', () => {
    const id = v.number()
    const member = screen('member', { path: '/teams/:id/:name', params: v.object({ id, name: v.string() }) })
    const about = screen('about', { path: '/teams/:id' })
    const nav = holding(tabs('team', { params: v.object({ id }), tabs: [about], routes: [member] }))
    nav.openLink('/teams/7/ada')
    expect(treeOf(nav)).toBe('flow[home team:7[-about:7 *member:7:ada]]')
    expect(nav.state.root.children[1].tabs.map((tab) => tab.params)).toEqual([{ id: '7' }, { id: 7, name: 'ada' }])
  })
})

test('a node with no path has the URL of what it covers, or of the column before it', () => {
  const { nav } = signedIn()
  nav.push(product({ id: '1' }))
  nav.push(note({}))
  nav.find(main).present(pickAddress)
  expect([nav.url(), nav.urlOf(pickAddress)]).toEqual(['/products/1', undefined])
  nav.navigate(folders)
  nav.showDetail(note({}))
  expect([treeOf(nav, mail), nav.url()]).toEqual(['mail[folders *note]', '/mail'])
})

describe('params survive the URL', () => {
  const awkward = fc.constantFrom(...'/ . .. % %2F %u d800 ~ ? # & = + \\ \0 \n é 😀 \ud800 \udc00 new'.split(' '), ' ')
  const anyText = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: awkward, maxLength: 4 }))

  test('as any string, in the path, the rest of the path and the query', () => {
    const item = screen('item', { path: '/items/:id?q' })
    const file = screen('file', { path: '/files/*rest' })
    const nav = holding(item, file, screen('newItem', { path: '/items/new' }))
    const survives = (id, q) => {
      for (const destination of [item({ id, q }), file({ rest: id })]) {
        expect(throughUrl(nav, destination)).toEqual({ route: destination.route, params: destination.params })
      }
    }
    fc.assert(fc.property(anyText, anyText, survives), { ...SEEDED, examples: [['new', '']] })
  })

  test('as the types of their schema', () => {
    const params = {
      id: 42,
      digits: '007',
      far: -Infinity,
      on: false,
      none: null,
      big: 2n ** 70n,
      day: new Date(8.64e15),
      tags: new Set(['a']),
      sizes: new Map([['m', 1]]),
      range: { from: [1, 2] },
    }
    const schema = v.object({
      id: v.number(),
      digits: v.string(),
      far: v.number(),
      on: v.boolean(),
      none: v.null(),
      big: v.bigint(),
      day: v.date(),
      tags: v.set(v.string()),
      sizes: v.map(v.string(), v.number()),
      range: v.object({ from: v.array(v.number()) }),
    })
    const report = screen('report', { path: '/reports/:id', params: schema })
    expect(throughUrl(holding(report), report(params))).toEqual({ route: 'report', params })
  })

  test('through a schema that changes them', () => {
    const list = screen('list', {
      path: '/list/:ids',
      params: v.object({
        ids: v.pipe(
          v.string(),
          v.transform((ids) => ids.split('-')),
        ),
      }),
    })
    const nav = holding(list)
    nav.openLink('/list/a-b')
    expect([nav.find(list).params, nav.url()]).toEqual([{ ids: ['a', 'b'] }, '/list/a-b'])
  })

  test('beside query params that are unknown, mistyped or malformed', () => {
    const params = v.strictObject({ q: v.optional(v.string()), page: v.optional(v.number(), 1) })
    const search = screen('search', { path: '/search', params })
    const nav = holding(search)
    nav.openLink('/search?q=green+tea&page=two&utm_source=mail&off=50%#top')
    expect([nav.find(search).params, nav.url()]).toEqual([{ q: 'green tea', page: 1 }, '/search?q=green%20tea'])
  })
})

describe('a bad URL', () => {
  const BAD = ['/nowhere', '/products/%', '/products/%E0%A4%A', '//other.example/me', '/\\other.example', 'me', '']

  test.each(BAD)('such as "%s" is not found', (url) => {
    const { nav } = signedIn()
    const before = nav.state
    expect(nav.openLink(url).code).toBe('not-found')
    expect(nav.state).toBe(before)
  })

  test('opens the route whose path is *, which never puts another site in the address', () => {
    const missing = screen('missing', { path: '*' })
    const nav = holding(missing, screen('item', { path: '/items/:id', params: v.object({ id: v.number() }) }))
    nav.openLink('/items/seven')
    expect([nav.find(missing).params, nav.url()]).toEqual([{ url: '/items/seven' }, '/items/seven'])
    nav.popToRoot()
    nav.openLink('//other.example')
    expect([nav.activePath(), nav.url()]).toEqual(['flow/missing', '/'])
  })

  test('never throws, whatever it is', () => {
    const { nav, errors } = signedIn()
    const pieces = fc.constantFrom('/', 'products', 'mail', '%', '%ud800', '?', 'q=', '&', '__proto__', '#', '\ud800')
    const opens = (url) => {
      expect([undefined, 'not-found']).toContain(nav.openLink(`/${url}`).code)
    }
    fc.assert(fc.property(fc.string({ unit: pieces }), opens), SEEDED)
    expect(errors).toEqual([])
  })
})

test('prefixes admit custom schemes and whole sites, but no site that merely starts alike', () => {
  const { nav } = signedIn({ links: { prefixes: ['shop://', 'https://shop.example'] } })
  const opened = (url) => nav.openLink(url).code ?? nav.url()
  expect(
    ['shop://products/1', 'HTTPS://shop.example/me', 'https://shop.example', 'https://shop.example.org/me'].map(opened),
  ).toEqual(['/products/1', '/me', '/', 'not-found'])
})

test("the app's own mapping can give a URL, a destination or a command, or pass", () => {
  const mappings = { '/old': '/me', '/p1': product({ id: '1' }), '/orders': orders, '/out': { type: 'restart' } }
  const { nav } = signedIn({ links: { map: (url) => mappings[url] } })
  const urls = ['/old', '/p1', '/orders', '/out', '/mail'].map((url) => nav.openLink(url) && nav.url())
  expect(urls).toEqual(['/me', '/products/1', '/me/orders', '/login', '/mail'])
})

test('urlOf throws on wrong params', () => {
  expect(() => signedIn().nav.urlOf(product({}))).toThrow(
    'Cannot link to "product": wrong params for "product" ("id" is missing.)',
  )
})

describe('URLs as others write them', () => {
  const opened = (nav, url) => {
    nav.popToRoot()
    const { route, params } = nav.openLink(url).code ? { route: 'none' } : nav.state.root.children.at(-1)
    return [route, params]
  }

  test.each([
    ['?tag=a&tag=b', { tag: ['a', 'b'] }],
    ['?tag=a', { tag: ['a'] }],
    ['?tag=1&tag=true', { tag: ['1', 'true'] }],
    ['?tag=["a","b"]', { tag: ['a', 'b'] }],
    ['?size=1&size=2&tag=7', { size: [1, 2], tag: ['7'] }],
    ['?size=3', { size: [3] }],
    ['?size=1&size=big&q=tea', { q: 'tea' }],
    ['?q=first&q=last', { q: 'last' }],
    ['?either=a', { either: 'a' }],
    ['?either=a&either=b', { either: ['a', 'b'] }],
  ])('%s fills lists where the schema has them', (query, expected) => {
    const [tag, size] = [v.array(v.string()), v.array(v.number())]
    const params = v.partial(v.object({ tag, size, q: v.string(), either: v.union([v.string(), tag]) }))
    const nav = holding(screen('list', { path: '/list', params }))
    expect(opened(nav, `/list${query}`)).toEqual(['list', expected])
  })

  test('a repeated key gives its last value where nothing checks the type', () => {
    const nav = holding(screen('bare', { path: '/bare?q' }), screen('loose', { path: '/loose', params: typed() }))
    expect(['/bare', '/loose'].map((path) => opened(nav, `${path}?q=a&q=b`)[1])).toEqual([{ q: 'b' }, { q: 'b' }])
  })

  test('words match in any letter case, but only where nothing matches exactly', () => {
    const paths = { item: '/items/:id', fresh: '/items/new', lower: '/faq', upper: '/FAQ', cafe: '/café' }
    const nav = holding(...Object.entries(paths).map(([name, path]) => screen(name, { path })))
    expect(
      ['/Items/Ab', '/items/NEW', '/ITEMS/NEW', '/faq', '/FAQ', '/CAF%C3%89'].map((url) => opened(nav, url)),
    ).toEqual([
      ['item', { id: 'Ab' }],
      ['item', { id: 'NEW' }],
      ['fresh', {}],
      ['lower', {}],
      ['upper', {}],
      ['cafe', {}],
    ])
  })

  test.each([
    ['/about', 'about', {}],
    ['/fr/about', 'about', { lang: 'fr' }],
    ['/fr/about?tab=team', 'about', { lang: 'fr', tab: 'team' }],
    ['/fr', 'start', { lang: 'fr' }],
    ['/', 'home', {}],
    ['/posts', 'posts', {}],
    ['/posts/2030', 'posts', { year: '2030' }],
    ['/posts/2030/5', 'posts', { year: '2030', month: '5' }],
    ['/posts?month=5', 'posts', { month: '5' }],
    ['/de/shop', 'shop', { lang: 'de' }],
  ])('%s fits a pattern with optional segments, and is written the same', (url, route, params) => {
    const nav = holding(
      screen('start', { path: '/:lang?' }),
      screen('about', { path: '/:lang?/about?tab' }),
      screen('posts', { path: '/posts/:year?/:month?' }),
      screen('shop', { path: '/:lang?/shop', params: v.object({ lang: v.optional(v.picklist(['de'])) }) }),
    )
    expect([...opened(nav, url), nav.url()]).toEqual([route, params, url])
    expect(opened(nav, '/xx/shop')[0]).toBe('none')
  })
})
