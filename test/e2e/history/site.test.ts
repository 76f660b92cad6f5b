import { inflateSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { IS_WEBKIT } from '../support/browsers.ts'
import { press } from '../views/controls.ts'
import { openSite } from './open-site.ts'

const site = openSite()
const { load, run, go } = site

const loaded = () => site.page.waitForFunction(() => window.front?.()?.querySelector('.well'))
const pushBook = (id) => run((given) => void nav.push({ route: 'book', params: { id: given } }), id)

/** Holds back the screens' content, and gives what lets it through. */
function holdContent() {
  let release
  site.content = new Promise((resolve) => {
    release = resolve
  })
  return release
}

/** Scrolls the screen on top and the scroller in it, and waits for the frame that tells of it. */
async function scroll(top, left = 0) {
  await loaded()
  await run(
    async (...[y, x]) => {
      await new Promise(requestAnimationFrame)
      front().scrollTop = y
      front().querySelector('.well').scrollLeft = x
      await new Promise(requestAnimationFrame)
    },
    top,
    left,
  )
}

const position = () => run(() => [front().scrollTop, front().querySelector('.well')?.scrollLeft])

/** The heading that stands just under the bar of the screen on top. */
const underBar = () =>
  run(() => {
    const heading = front()?.querySelector('h2')
    return Math.abs(heading?.getBoundingClientRect().top - 52) < 2 && heading.textContent
  })

function countPages(pdf) {
  const raw = Buffer.from(pdf).toString('latin1')
  // Firefox packs its objects into compressed streams.
  const packed = [...raw.matchAll(/\/ObjStm.*?stream\r?\n(.*?)endstream/gs)]
  const unpacked = packed.map(([, bytes]) => inflateSync(Buffer.from(bytes, 'latin1')).toString('latin1'))
  return [raw, ...unpacked].join().match(/\/Type\s*\/Page\b/g).length
}

describe('scroll', () => {
  test('comes back on Forward, in an inner scroller too, once the content is there', async () => {
    await load('/library')
    await pushBook('1')
    await scroll(700, 300)
    await go(-1)
    await expect(site).toBeAt('/library', 'shelf')
    const release = holdContent()
    await go(1)
    await expect(site).toBeAt('/library/books/1', 'book 1')
    expect((await position())[0]).toBe(0)
    release()
    await expect.poll(position).toEqual([700, 300])
  })

  test('comes back on a reload, and then in each screen below', async () => {
    await load('/library')
    await scroll(400, 50)
    await pushBook('1')
    await scroll(500)
    await pushBook('2')
    await scroll(900, 120)
    await site.page.reload()
    await expect.poll(position).toEqual([900, 120])
    await go(-1)
    await expect.poll(position).toEqual([500, 0])
    await run(() => void nav.back())
    await expect.poll(position).toEqual([400, 50])
  })

  test('starts at the top of a screen that is opened anew, and yields to the user', async () => {
    await load('/library')
    await pushBook('1')
    await scroll(700)
    await run(() => void nav.back())
    await expect(site).toBeAt('/library', 'shelf')
    await pushBook('1')
    await expect(site).toBeAt('/library/books/1', 'book 1')
    await loaded()
    await run(() => new Promise(requestAnimationFrame))
    expect(await position()).toEqual([0, 0])

    await scroll(700)
    await go(-1)
    await expect(site).toBeAt('/library', 'shelf')
    const release = holdContent()
    await go(1)
    await expect(site).toBeAt('/library/books/1', 'book 1')
    await site.page.mouse.click(250, 300)
    release()
    await loaded()
    await run(() => new Promise(requestAnimationFrame))
    expect(await position()).toEqual([0, 0])
  })

  test('PageDown works after a load', async () => {
    await load('/library/books/1')
    await loaded()
    await site.page.keyboard.press('PageDown')
    await expect.poll(async () => (await position())[0]).toBeGreaterThan(300)
  })

  test.skipIf(IS_WEBKIT)('a long screen prints whole, without the screens that it covers', async () => {
    const pages = async () => {
      await loaded()
      return countPages(await site.page.pdf({ format: 'A4' }))
    }
    await load('/library/books/1')
    // The screen is some 3,300 pixels long, and a page about 1,100.
    expect(await pages()).toBeOneOf([3, 4])
    await run(() => void nav.present({ route: 'about' }))
    await expect(site).toBeAt('/library/about', 'about')
    expect(await pages()).toBeOneOf([3, 4])
  })
})

describe('a fragment', () => {
  const NOTES = '#notes%20%C3%A9'

  test('is scrolled to on a cold load, once it is there, and not again after a reload', async () => {
    const release = holdContent()
    await load(`/library/books/1${NOTES}`)
    await expect(site).toBeAt(`/library/books/1${NOTES}`, 'book 1')
    release()
    await expect.poll(underBar).toBe('Notes of book 1')
    await scroll(200)
    await site.page.reload()
    await expect.poll(position).toEqual([200, 0])
  })

  test('is followed by Link and by openLink', async () => {
    await load('/library')
    await loaded()
    expect(await run(() => front().querySelector('a + a').getAttribute('href'))).toBe(`/library/books/2${NOTES}`)
    await press(site.page, 'Notes of the second')
    await expect(site).toBeAt(`/library/books/2${NOTES}`, 'book 2')
    await expect.poll(underBar).toBe('Notes of book 2')
    await run((url) => void nav.openLink(url), `/about${NOTES}`)
    await expect(site).toBeAt(`/library/about${NOTES}`, 'about')
    await expect.poll(underBar).toBe('Notes of about')
    await go(-2)
    await expect(site).toBeAt('/library', 'shelf')
  })

  test.each([
    ['an anchor', '/library/about', 'about', () => press(site.page, 'Notes')],
    ['an anchor, with the same id in a screen below', '/library/books/2', 'book 2', () => press(site.page, 'Notes')],
    ['Link', '/library/books/2', 'book 2', () => press(site.page, 'Notes of the second')],
    ['openLink', '/library/books/2', 'book 2', () => run((url) => void nav.openLink(url), `/books/2${NOTES}`)],
  ])(
    'in the screen on top is jumped to by %s; Back undoes that, and Forward redoes it',
    async (_, href, title, jump) => {
      await load(href)
      await scroll(10)
      await jump()
      await expect(site).toBeAt(href + NOTES, title)
      await expect.poll(underBar).toBe(`Notes of ${title}`)
      expect(
        await run(() => [...document.querySelectorAll('[hidden].navscope-screen')].some((one) => one.scrollTop)),
      ).toBe(false)
      await run(() => new Promise(requestAnimationFrame))
      await go(-1)
      await expect(site).toBeAt(href, title)
      await expect.poll(position).toEqual([10, 0])
      await go(1)
      await expect.poll(underBar).toBe(`Notes of ${title}`)
    },
  )
})

describe('a destination behind a sign-in', () => {
  async function leaveForProvider() {
    await load('/invoices/7#total')
    await expect(site).toBeAt('/login', 'login')
    await site.page.reload()
    await Promise.all([site.page.waitForNavigation(), press(site.page, 'Sign in')])
  }

  test('is resumed after a reload', async () => {
    await load('/library/')
    await run(() => void nav.push({ route: 'vault' }))
    await expect(site).toBeAt('/library/', 'unlock')
    await site.page.reload()
    await expect(site).toBeAt('/library/', 'unlock')
    await run(() => {
      sessionStorage.setItem('unlocked', 'yes')
      return void nav.finish()
    })
    await expect(site).toBeAt('/library/vault', 'vault')
    await run(() => void nav.back())
    await expect(site).toBeAt('/library/', 'shelf')
    await site.page.reload()
    await expect(site).toBeAt('/library/', 'shelf')
  })

  test.each(['Allow', 'Allow on the server'])('is resumed after a round trip to a provider: %s', async (link) => {
    await leaveForProvider()
    await press(site.page, link)
    await expect(site).toBeAt('/invoices/7#total', 'invoice 7')
    await run(() => void nav.back())
    await expect(site).toBeAt('/', 'home')
    await site.page.reload()
    await expect(site).toBeAt('/', 'home')
  })

  test('gives way to a later link, and Back does not show the sign-in again', async () => {
    await load('/invoices/1')
    await expect(site).toBeAt('/login', 'login')
    await leaveForProvider()
    await press(site.page, 'Allow')
    await expect(site).toBeAt('/invoices/7#total', 'invoice 7')
    await run(() => void nav.back())
    await expect(site).toBeAt('/', 'home')
    await run(() => {
      window.isLeft = true
    })
    await go(-2)
    await expect.poll(() => run(() => !window.isLeft && !!window.nav)).toBe(true)
    await expect.poll(() => run(() => nav.activePath())).toMatch(/^app\/main/)
  })

  test('stays shut when the sign-in fails, which is shown', async () => {
    await leaveForProvider()
    await press(site.page, 'Allow wrongly')
    await expect
      .poll(() => run(() => document.querySelector('[role=alert] p')?.textContent))
      .toBe('The sign-in failed with status 401.')
    await load('/callback?code=right&state=forged')
    await expect
      .poll(() => run(() => document.querySelector('[role=alert] p')?.textContent))
      .toContain('was not started here')
    site.complaints.length = 0
  })
})

describe('while an async guard decides on a cold link', () => {
  test.each([
    [true, '/library/slow', 'slow'],
    [false, '/library/', 'shelf'],
  ])('a pending view shows, and no screen is rendered; then it says %s', async (verdict, href, title) => {
    await load('/library/slow')
    await site.page.waitForSelector('.navscope [role=progressbar]')
    expect(await run(() => [rendered, location.pathname])).toEqual([[], '/library/slow'])
    await run((given) => answer(given), verdict)
    await expect(site).toBeAt(href, title)
    expect(await run(() => !!document.querySelector('[role=progressbar]'))).toBe(false)
  })

  test('but not on a later one', async () => {
    await load('/library')
    await expect(site).toBeAt('/library', 'shelf')
    expect(await run(() => nav.openLink('/slow').status)).toBe('queued')
    await expect(site).toBeAt('/library', 'shelf')
  })
})

describe('a page that a server rendered', () => {
  test('has the base in its links, and is hydrated in place, after a reload too', async () => {
    expect(await (await fetch(`${site.origin}/served/about`)).text()).toContain('href="/served/books/1"')
    await load('/served/books/2')
    await loaded()
    expect(await run(() => served.isConnected)).toBe(true)
    await site.page.reload()
    await loaded()
    expect(await run(() => served.isConnected)).toBe(true)
  })

  test('gets its pushed stack, other tabs and modal back after a reload, with no complaint', async () => {
    await load('/served/about')
    await loaded()
    await press(site.page, 'books')
    await pushBook('1')
    await pushBook('2')
    await run(() => void nav.present({ route: 'unlock' }))
    await expect(site).toBeAt('/served/books/2', 'unlock')
    await site.page.reload()
    await expect(site).toBeAt('/served/books/2', 'unlock')
    await press(site.page, 'Close')
    await press(site.page, 'Back')
    await expect(site).toBeAt('/served/books/1', 'book 1')
  })
})

test.each(['late', 'inner'])('"Try again" recovers from a chunk that failed to load: %s', async (route) => {
  await load('/library')
  await pushBook('1')
  site.isChunkMissing = true
  await run((name) => void nav.push({ route: name }), route)
  await expect(site).toBeAt(`/library/${route}`, 'This screen could not be shown')
  site.isChunkMissing = false
  await press(site.page, 'Try again')
  await expect(site).toBeAt(`/library/${route}`, 'late')
  await press(site.page, 'Back')
  await expect(site).toBeAt('/library/books/1', 'book 1')
  site.complaints.length = 0
})
