import { describe, expect, test } from 'vitest'
import { IS_CHROMIUM, IS_WEBKIT } from '../support/browsers.ts'
import { back, checkout, logIn, logOut, product, push, selectTab, shareBrowser } from './tab.ts'

const open = shareBrowser()

describe('Back and Forward', () => {
  test('restore each entry, several steps at once too, as commands with the cause history', async () => {
    const tab = await open('/?q=mug')
    await tab.run(product(1), product(2), checkout, push('payment'))
    await expect(tab).toShow('/checkout/payment', 'payment', { index: 4 })
    await tab.go(-3)
    await expect(tab).toShow('/products/1', 'product 1', { index: 1 })
    await tab.go(2)
    await expect(tab).toShow('/checkout', 'address', { path: 'app/main/shop/product/checkout/address' })
    await tab.go(-3)
    await expect(tab).toShow('/?q=mug', 'catalog mug', { index: 0, length: 5 })
    expect(await tab.page.evaluate(() => events.slice(-3))).toEqual(
      [-3, 2, -3].map((delta) => ({ type: 'restore', by: 'history', status: 'applied', delta })),
    )
  })

  test('keep the screens that stay, one with no URL or with a function in its params too', async () => {
    const tab = await open('/')
    const id = await tab.page.evaluate(() => {
      nav.push({ route: 'picker', params: { onPick() {} } })
      return nav.find({ name: 'picker' }).id
    })
    await tab.run(product(1))
    await tab.go(-1)
    await expect(tab).toShow('/', 'picker', { index: 1 })
    expect(await tab.page.evaluate(() => nav.find({ name: 'picker' }).id)).toBe(id)
  })

  test('retrace visits to tabs, and each tab keeps its stack', async () => {
    const tab = await open('/')
    await tab.run(product(1), selectTab('account'), push('orders'), selectTab('shop'))
    await expect(tab).toShow('/products/1', 'product 1', { index: 4 })
    await tab.go(-1)
    await expect(tab).toShow('/me/orders', 'orders')
    await tab.go(-2)
    await expect(tab).toShow('/products/1', 'product 1', { index: 1 })
    await tab.run(selectTab('account'))
    await expect(tab).toShow('/me/orders', 'orders', { index: 2, length: 3 })
  })

  test('are offered to the tooling, which cannot leave the app with them', async () => {
    const tab = await open('/')
    await tab.run(product(1), product(2))
    expect(await tab.page.evaluate(() => [layer.go(-3), layer.go(1), layer.go(-2)])).toEqual([false, false, true])
    await expect(tab).toShow('/', 'catalog')
    const urls = ['/', '/products/1', '/products/2']
    expect(await tab.page.evaluate(() => layer.entries())).toEqual({ urls, index: 0 })
  })
})

describe("the app's own back", () => {
  test('goes back in history, as dismissing a modal does', async () => {
    const tab = await open('/')
    await tab.run(product(1), checkout)
    await tab.click('[aria-label=Close]')
    await expect(tab).toShow('/products/1', 'product 1', { index: 1, length: 3 })
    await tab.click('[aria-label=Back]')
    await expect(tab).toShow('/', 'catalog', { index: 0, length: 3 })
    await tab.go(1)
    await expect(tab).toShow('/products/1', 'product 1')
  })

  test('replaces after a cold deep link, which gets its parents, and so never leaves the site', async () => {
    const tab = await open('/checkout/payment')
    await expect(tab).toShow('/checkout/payment', 'payment', { path: 'app/main/shop/checkout/payment' })
    await tab.run(back)
    await expect(tab).toShow('/checkout', 'address', { length: 1 })
    await tab.page.keyboard.press('Escape')
    await expect(tab).toShow('/', 'catalog', { length: 1 })
  })

  test('replaces when the entry before is another tab', async () => {
    const tab = await open('/')
    await tab.run(product(1), selectTab('account'), selectTab('shop'), back)
    await expect(tab).toShow('/', 'catalog', { index: 3, length: 4 })
  })

  test("is not held up by an iframe's entries", async () => {
    const tab = await open('/')
    await tab.run(product(1))
    await tab.page.evaluate(async () => {
      const frame = Object.assign(document.createElement('iframe'), {
        src: URL.createObjectURL(new Blob([], { type: 'text/html' })),
        hidden: true,
      })
      await new Promise((resolve) => document.body.appendChild(frame).addEventListener('load', resolve))
      frame.contentWindow.history.pushState(null, '')
    })
    await tab.run(back)
    await expect(tab).toShow('/', 'catalog', { index: 0 })
  })

  test('stays on the site once the browser has forgotten the oldest entries', async () => {
    const tab = await open('/')
    await tab.run(...Array.from({ length: 60 }, (_, id) => product(id)), { type: 'popToRoot' })
    // The others still list, in the page, the entries that they have forgotten.
    await expect(tab).toShow('/', 'catalog', IS_CHROMIUM ? { index: 0 } : {})
  })
})

test('a reload restores other tabs and an open modal, and the way back', async () => {
  const tab = await open('/me')
  await tab.run(push('settings'), selectTab('shop'), product(1), checkout, push('payment'))
  const { tree } = await tab.read()
  await tab.reload()
  await expect(tab).toShow('/checkout/payment', 'payment', { tree })
  await tab.run({ type: 'dismiss' })
  await expect(tab).toShow('/products/1', 'product 1', { index: 3, length: 6 })
  await tab.run(selectTab('account'))
  await expect(tab).toShow('/me', 'settings')
})

test('a reload restores the tree after other code has wiped history.state', async () => {
  const tab = await open('/')
  await tab.run(product(1), product(2))
  const { tree } = await tab.read()
  await tab.page.evaluate(() => history.replaceState(null, ''))
  await tab.reload()
  await expect(tab).toShow('/products/2', 'product 2', { tree })
})

describe('a leave guard', () => {
  const answer = (result) => ({ type: 'finish', result })
  const prompts = (tab) => tab.page.evaluate(() => controls.prompts)

  async function edit() {
    const tab = await open('/')
    await tab.run(product(1), push('editor'))
    return tab
  }

  test('asks once on Back: cancel restores the URL and the position, and confirm goes once', async () => {
    const tab = await edit()
    await tab.go(-2)
    await expect(tab).toShow('/', 'discard', { isBusy: true })
    await tab.run(answer(false))
    await expect(tab).toShow('/edit', 'editor', { index: 2, length: 3 })
    await tab.go(-1)
    await tab.run(answer(true))
    await expect(tab).toShow('/products/1', 'product 1', { index: 1, length: 3 })
    expect(await prompts(tab)).toBe(2)
  })

  test('is not asked again by a second Back during its prompt', async () => {
    const tab = await edit()
    await tab.go(-1)
    await tab.go(-1)
    await tab.run(answer(true))
    await expect(tab).toShow('/products/1', 'product 1', { index: 1, length: 3 })
    expect(await prompts(tab)).toBe(1)
  })

  test("leaves no entry for its prompt on the app's own back", async () => {
    const tab = await edit()
    await tab.run(back)
    await expect(tab).toShow('/edit', 'discard', { length: 3 })
    await tab.run(answer(true))
    await expect(tab).toShow('/products/1', 'product 1', { index: 1, length: 3 })
  })

  test('undoes a Forward that it refuses at once', async () => {
    const tab = await open('/help/a')
    await tab.run({ type: 'showDetail', route: 'article', params: { slug: 'b' } })
    await tab.go(-1)
    await tab.page.evaluate(() => void nav.find({ name: 'article' }).guardLeave(() => false))
    await tab.go(1)
    await expect(tab).toShow('/help/a', 'article a', { index: 0, length: 2 })
  })

  test.runIf(IS_CHROMIUM)('covers closing the tab, and listens for that only while it is there', async () => {
    const tab = await edit()
    const { session } = tab
    const listeners = async () => {
      const { result } = await session.send('Runtime.evaluate', { expression: 'window' })
      const found = await session.send('DOMDebugger.getEventListeners', { objectId: result.objectId })
      return found.listeners.filter(({ type }) => type === 'beforeunload').length
    }
    expect(await listeners()).toBe(1)
    await tab.run({ ...back, force: true })
    expect(await listeners()).toBe(0)
    await tab.run(push('editor'))
    await expect(tab).toShow('/edit', 'editor')
    const asked = new Promise((resolve) => tab.page.once('dialog', resolve))
    await tab.page.close({ runBeforeUnload: true })
    const dialog = await asked
    expect(dialog.type()).toBe('beforeunload')
    await dialog.dismiss()
    await expect(tab).toShow('/edit', 'editor')
  })
})

test('an enter guard that refuses or redirects a Back does not trap the user', async () => {
  const tab = await open('/me')
  await tab.run(push('orders'), selectTab('shop'))
  await tab.page.evaluate(() => {
    nav.find({ name: 'account' }).pop()
    controls.ordersGuard = () => ({ redirect: { route: 'topics' } })
  })
  await tab.go(-1)
  await expect(tab).toShow('/help', 'topics', { index: 1, length: 3 })
  await tab.go(-1)
  await expect(tab).toShow('/me', 'profile')
  await tab.page.evaluate(() => {
    controls.ordersGuard = () => true
  })
  await tab.run(push('orders'), { type: 'openLink', url: '/' })
  await tab.page.evaluate(() => {
    nav.find({ name: 'account' }).pop()
    controls.ordersGuard = () => false
  })
  await tab.go(-1)
  await expect(tab).toShow('/', 'catalog', { index: 1 })
})

describe('after logout, with no guard', () => {
  test('Forward brings no signed-in screen back, after a reload or the next login either', async () => {
    const tab = await open('/login')
    await tab.run(logIn, product(1), selectTab('account'), logOut)
    await expect(tab).toShow('/login', 'login', { index: 0, length: 3 })
    await tab.go(2)
    await expect(tab).toShow('/login', 'login', { index: 0 })
    await tab.reload()
    await tab.go(1)
    await expect(tab).toShow('/login', 'login', { index: 0 })
    await tab.run(logIn)
    await tab.go(1)
    await expect(tab).toShow('/', 'catalog', { index: 0 })
  })

  test.each([
    ['the back/forward cache', false],
    // WebKit caches a page whatever listeners it has.
    ...(IS_WEBKIT ? [] : [['a new load', true]]),
  ])('Back to an earlier page brings none back from %s', async (_, noCache) => {
    const tab = await open('/', { noCache })
    await tab.run(product(1))
    await tab.page.evaluate(() => {
      window.isCached = true
    })
    await tab.load('/me')
    await tab.run(logOut)
    await expect(tab).toShow('/login', 'login', { index: 2 })
    await tab.go(-1)
    await expect(tab).toShow('/login', 'login', { index: 0 })
    expect(await tab.page.evaluate(() => !!window.isCached)).toBe(!noCache)
  })

  test.each([
    ['sign-out', [logIn, product(1)], '/me', logOut, '/login', 'login'],
    ['sign-in', [], '/login', logIn, '/', 'catalog'],
  ])(
    'a %s holds on a page that was cached before a visit to another site',
    async (_, before, link, swap, href, screen) => {
      const tab = await open('/login')
      await tab.run(...before)
      await tab.page.evaluate(() => {
        window.isCached = true
      })
      await tab.leaveAndReturnTo(link)
      await tab.run(swap)
      await expect(tab).toShow(href, screen)
      for (const _step of [1, 2]) await tab.moves(() => tab.page.evaluate(() => void setTimeout(() => history.back())))
      await expect(tab).toShow(href, screen)
      expect(await tab.page.evaluate(() => window.isCached)).toBe(true)
    },
  )

  test('nor does an entry that other code pushed', async () => {
    const tab = await open('/me')
    await tab.page.evaluate(() => [1, 2].forEach((step) => history.pushState({ step }, '')))
    await tab.run(logOut)
    await expect(tab).toShow('/login', 'login')
    await tab.go(1)
    await expect(tab).toShow('/login', 'login')
  })

  test('nor does a hidden tab of an earlier page', async () => {
    const tab = await open('/member', { root: 'switcherInTab', noCache: true })
    await tab.run(selectTab('shop'))
    await tab.load('/member')
    await tab.run({ type: 'switchTo', route: 'guest' })
    await tab.go(-1)
    await expect(tab).toShow('/', 'catalog')
    await tab.run(selectTab('club'))
    await expect(tab).toShow('/guest', 'guest')
  })

  test('an app that is one stack logs out by replacing it', async () => {
    const tab = await open('/login', { root: 'oneStack' })
    const only = (route) => ({ type: 'setStack', stack: [{ route }] })
    await tab.run(only('catalog'), product(1), only('login'))
    await expect(tab).toShow('/login', 'login', { index: 0 })
    await tab.go(1)
    await expect(tab).toShow('/login', 'login', { index: 0 })
  })
})

describe('many changes at once', () => {
  const twenty = Array.from({ length: 20 }, (_, id) => product(id))

  test('popping several screens and replacing', async () => {
    const tab = await open('/')
    await tab.run(...twenty.slice(0, 4))
    await tab.run({ type: 'pop', count: 2 }, { ...product('x'), type: 'replace' }, product('y'))
    await expect(tab).toShow('/products/y', 'product y', { index: 3, length: 4 })
    await tab.go(-1)
    await expect(tab).toShow('/products/x', 'product x')
  })

  test("twenty fast Backs, the app's and the browser's", async () => {
    const tab = await open('/')
    await tab.run(...twenty, ...twenty.map(() => back))
    await expect(tab).toShow('/', 'catalog', { index: 0 })
    await tab.go(20)
    await expect(tab).toShow('/products/19', 'product 19')
    await tab.page.evaluate(async () => {
      for (let left = 20; left--;) {
        history.back()
        await new Promise((resolve) => addEventListener('popstate', resolve, { once: true }))
      }
    })
    await expect(tab).toShow('/', 'catalog', { index: 0, length: 21 })
    await tab.go(20)
    await tab.page.evaluate(() => Array.from({ length: 20 }, () => history.back()))
    // WebKit makes one step of all that are asked for in a task.
    const [href, screen, index] = IS_WEBKIT ? ['/products/18', 'product 18', 19] : ['/', 'catalog', 0]
    await expect(tab).toShow(href, screen, { index, length: 21 })
  })
})

describe('URLs', () => {
  test('a base path is in the address bar and in links', async () => {
    const tab = await open('/store', { options: { base: '/store/' } })
    await expect(tab).toShow('/store', 'catalog')
    await tab.click('a[href="/store/products/42"]')
    await tab.reload()
    await expect(tab).toShow('/store/products/42', 'product 42', { url: '/products/42' })
    await tab.go(-1)
    await expect(tab).toShow('/store', 'catalog')
  })

  test("a trailing slash and others' query keys stay as they were typed", async () => {
    const tab = await open('/products/7/?utm=mail')
    await tab.run(product(8), back)
    await expect(tab).toShow('/products/7/?utm=mail', 'product 7', { index: 0, url: '/products/7' })
  })

  test('hash mode, with a URL edited by hand', async () => {
    const tab = await open('/index.html#/products/1', { options: { hash: true } })
    await expect(tab).toShow('/index.html#/products/1', 'product 1')
    await tab.load('/index.html#/me/orders')
    await expect(tab).toShow('/index.html#/me/orders', 'orders', { index: 1 })
    await tab.reload()
    await tab.go(-1)
    await tab.run(back)
    await tab.click('a[href="/index.html#/products/42"]')
    await expect(tab).toShow('/index.html#/products/42', 'product 42', { index: 1 })
  })

  test('an in-page fragment is an entry of the same screen', async () => {
    const tab = await open('/')
    await tab.run(product(1))
    await tab.click('a[href="#reviews"]')
    await expect(tab).toShow('/products/1#reviews', 'product 1', { index: 2 })
    await tab.run(product(2), back)
    await expect(tab).toShow('/products/1#reviews', 'product 1', { index: 2 })
    await tab.run(back)
    await expect(tab).toShow('/', 'catalog', { index: 0 })
    expect(await tab.page.evaluate(() => events.filter(({ by }) => by === 'history').length)).toBe(1)
  })

  test.each([{ zoom: 2 }, 'zoom'])(
    'an entry that other code pushed keeps its state %j, and is counted',
    async (state) => {
      const tab = await open('/')
      await tab.run(product(1))
      await tab.page.evaluate((own) => history.pushState(own, '', '?zoom'), state)
      await tab.run(product(2))
      await expect(tab).toShow('/products/2', 'product 2', { index: 3 })
      await tab.run({ type: 'popToRoot' })
      await expect(tab).toShow('/', 'catalog', { index: 0 })
      await tab.go(2)
      await expect(tab).toShow('/products/1?zoom', 'product 1')
      expect({ state: await tab.page.evaluate(() => history.state) }).toMatchObject({ state })
    },
  )

  test('other code that replaces an entry and pushes one cannot make the app leave the site', async () => {
    const tab = await open('/')
    await tab.run(product(1))
    await tab.page.evaluate(() => {
      history.replaceState({ isOpen: false }, '')
      history.pushState({ isOpen: true }, '')
    })
    await tab.go(-1)
    await tab.run(back)
    await expect(tab).toShow('/', 'catalog')
  })

  test('a URL edited by hand opens there, and Back returns', async () => {
    const tab = await open('/')
    await tab.run(product(1), product(2))
    await tab.load('/me/orders')
    await tab.run(back)
    await expect(tab).toShow('/me', 'profile', { index: 3 })
    await tab.go(-1)
    await tab.run(back)
    await expect(tab).toShow('/products/1', 'product 1', { index: 1 })
  })

  test('an unknown URL shows the not-found screen and stays in the address bar', async () => {
    const tab = await open('/no/such?x=1')
    await expect(tab).toShow('/no/such?x=1', 'notFound /no/such?x=1')
    await tab.run(back)
    await expect(tab).toShow('/', 'catalog', { length: 1 })
  })
})

describe('typing', () => {
  /** As Safari: past `allowed` writes, each throws. */
  const limitWrites = (tab, allowed) =>
    tab.page.evaluate((limit) => {
      Object.assign(window, { writes: 0, limit })
      for (const name of ['pushState', 'replaceState']) {
        history[name] = (...args) => {
          if (++window.writes > window.limit) throw new DOMException('Too many calls.', 'SecurityError')
          History.prototype[name].apply(history, args)
        }
      }
    }, allowed)
  const keystrokes = (text) =>
    Array.from(text, (_, at) => ({ type: 'setParams', params: { q: text.slice(0, at + 1) } }))

  test('makes no entries and few writes', async () => {
    const tab = await open('/')
    await tab.page.locator('input').click()
    await tab.page.keyboard.type('é & a')
    await expect(tab).toShow('/?q=%C3%A9%20%26%20a', 'catalog é & a', { length: 1 })
    await limitWrites(tab, 100)
    await tab.run(...keystrokes('x'.repeat(300)))
    await expect(tab).toShow(`/?q=${'x'.repeat(300)}`, `catalog ${'x'.repeat(300)}`, { length: 1 })
    expect(await tab.page.evaluate(() => writes)).toBeLessThanOrEqual(2)
  })

  test('is not lost by a reload or a Back that comes before the write', async () => {
    const tab = await open('/me')
    await tab.run(selectTab('shop'), ...keystrokes('mug'))
    await tab.reload()
    await expect(tab).toShow('/?q=mug', 'catalog mug')
    await tab.run(...keystrokes('cup'))
    await tab.go(-1)
    await tab.go(1)
    await expect(tab).toShow('/?q=cup', 'catalog cup')
  })

  test('writes that throw are made later, and end on the right URL', async () => {
    const tab = await open('/')
    await limitWrites(tab, 0)
    await tab.run(...keystrokes('mug'), product(1), product(2), product(3), back)
    await expect(tab).toShow('/', 'product 2', { isBusy: true })
    await tab.page.evaluate(() => {
      window.limit = Infinity
    })
    await expect(tab).toShow('/products/2', 'product 2', { index: 2, length: 3 })
    await tab.go(-2)
    await expect(tab).toShow('/?q=mug', 'catalog mug')
  })
})

test('a stale or corrupt history.state falls back to the URL', async () => {
  const tab = await open('/')
  await tab.run(product(1))
  const sound = await tab.page.evaluate(() => history.state.navscope)
  const stale = JSON.parse(JSON.stringify(sound.tree).replace('"product"', '"renamed"'))
  const faults = [
    { version: 2, tree: null },
    { position: 'x' },
    { tree: 7 },
    { tree: { version: 1, root: {} } },
    { tree: stale },
  ]
  for (const state of ['text', ...faults.map((fault) => ({ navscope: { ...sound, ...fault } }))]) {
    await tab.page.evaluate((bad) => {
      undo()
      history.replaceState(bad, '')
      sessionStorage.setItem('navscope:', '{"version":1,"swaps":{},"runs":[7]}')
    }, state)
    await tab.reload()
    await expect(tab).toShow('/products/1', 'product 1', { path: 'app/main/shop/product' })
  }
})

test('syncHistory refuses a bad base and goes on, and can be undone', async () => {
  const tab = await open('/')
  const attempt = tab.page.evaluate(() => void syncHistory(nav, { base: 'store' }))
  await expect(attempt).rejects.toThrow('the base must be a path like "/shop", not "store"')
  await tab.run(product(1))
  await expect(tab).toShow('/products/1', 'product 1')
  await tab.page.evaluate(() => undo())
  await tab.run(product(2))
  await expect(tab).toShow('/products/1', 'product 2')
})

test.runIf(IS_CHROMIUM)('syncHistory holds no finished coordinator', async () => {
  const tab = await open('/edit')
  await expect(tab).toShow('/edit', 'editor')
  await tab.page.evaluate(() => {
    window.finished = new WeakRef(nav.find({ name: 'editor' }))
  })
  await tab.run({ ...back, force: true }, product(1))
  await expect(tab).toShow('/products/1', 'product 1')
  const { session } = tab
  const isHeld = () =>
    session.send('HeapProfiler.collectGarbage').then(() => tab.page.evaluate(() => !!finished.deref()))
  await expect.poll(isHeld).toBe(false)
})
