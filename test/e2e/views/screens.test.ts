import { describe, expect, test } from 'vitest'
import { IS_CHROMIUM, IS_WEBKIT } from '../support/browsers.ts'
import { focused, isSpoken, press } from './controls.ts'
import { openLab } from './open-lab.ts'

const lab = openLab()
const { run, mount, visible } = lab
const textOf = (route, selector) => run((...[r, s]) => node(r).querySelector(s)?.textContent, route, selector)
const buttonsOf = (route) =>
  run((r) => [...node(r).querySelectorAll('.navscope-bar-button')].map((button) => button.ariaLabel), route)

describe('hosts', () => {
  test('a stack, tabs and a switcher each show their front child', async () => {
    expect(await visible()).toEqual(['home'])
    await run(() => nav.push(to.item({ id: '1' })))
    expect(await visible()).toEqual(['item 1'])
    await run(() => nav.selectTab(to.extras))
    expect(await visible()).toEqual(['about'])
    await run(() => nav.switchTo(to.login))
    expect(await visible()).toEqual(['login'])
    const ids = await run(() => [...document.querySelectorAll('.navscope-node')].map((n) => +n.dataset.navscopeId))
    expect(ids).toEqual(await run(() => [nav.state.root.id, nav.find(to.login).id]))
  })

  test('a split stands side by side when wide, is a stack when narrow, and keeps its state between the two', async () => {
    await press(lab.page, 'Letter')
    await press(lab.page, 'Count')
    const shown = () => run(() => [...node('mail').querySelectorAll('[data-shown]')].map((i) => i.dataset.shown))
    expect(await visible()).toEqual(['folders', 'folder', 'letter b'])
    expect(await run(() => ['folders', 'folder', 'letter'].map((r) => node(r).offsetLeft))).toEqual([0, 280, 620])
    expect(await buttonsOf('letter')).toEqual([])
    expect(await shown()).toEqual(['true', 'true', 'true'])

    await lab.resize(400)
    await expect.poll(visible).toEqual(['letter b'])
    expect(await textOf('letter', 'output')).toBe('1')
    expect(await shown()).toEqual(['false', 'false', 'true'])
    await press(lab.page, 'Back')
    expect(await visible()).toEqual(['folder'])
    await press(lab.page, 'Back')
    expect(await visible()).toEqual(['folders'])
    expect(await buttonsOf('folders')).toEqual([])
    expect(await shown()).toEqual(['true', 'false', 'false'])
  })

  test('a split that collapses hands the focus from a hidden column to the one in front, and takes no other', async () => {
    const focusedIn = () => run(() => document.activeElement.closest('[data-route]')?.dataset.route)
    await press(lab.page, 'Letter')
    await run(() => node('folders').focus())
    await lab.resize(400)
    await expect.poll(focusedIn).toBe('letter')

    await lab.resize(1000)
    await expect.poll(visible).toHaveLength(3)
    await run(() => document.activeElement.blur())
    await lab.resize(400)
    await expect.poll(visible).toHaveLength(1)
    await run(() => new Promise(requestAnimationFrame))
    expect(await focusedIn()).toBeUndefined()
  })

  test('a split collapses by its own width, at the width that its view gives', async () => {
    await mount({ root: 'mail', box: 'width:500px;height:300px' })
    expect(await visible()).toEqual(['folders'])
    await mount({ root: 'mail', box: 'width:500px;height:300px', options: { mail: { collapseBelow: 400 } } })
    expect(await visible()).toHaveLength(3)
  })

  test('a host can be wrapped, or replaced with the app’s own container', async () => {
    await mount({ components: { extras: 'Wrapper', feed: 'Columns', main: 'OwnTabs' } })
    await run(() => nav.push(to.item({ id: '1' })))
    expect(await visible()).toEqual(['home', 'item 1'])
    expect(await textOf('feed', '[data-front=true] h1')).toBe('item 1')
    await press(lab.page, 'extras')
    expect(await visible()).toEqual(['about'])
    expect(await textOf('extras', 'header')).toBe('Wrapped')
    expect(await textOf('main', 'button + button')).toBe('[extras]')
  })

  test.runIf(IS_CHROMIUM)(
    'the styles follow dark mode and CSS variables, and leave the page around them alone',
    async () => {
      const colours = () => run(() => ['backgroundColor', 'color'].map((key) => getComputedStyle(node('home'))[key]))
      expect(await colours()).toEqual(['rgb(255, 255, 255)', 'rgb(27, 27, 31)'])
      await lab.prefer({ scheme: 'dark' })
      expect(await colours()).toEqual(['rgb(22, 22, 24)', 'rgb(242, 242, 244)'])
      expect(await run(() => getComputedStyle(document.body).color)).toBe('rgb(0, 0, 0)')
      await mount({ css: ':root { --navscope-background: rgb(1, 2, 3) } .navscope { --navscope-bar-height: 70px }' })
      expect((await colours())[0]).toBe('rgb(1, 2, 3)')
      expect(await run(() => document.querySelector('.navscope-bar').offsetHeight)).toBe(70)
    },
  )

  test('it all works with no stylesheet', async () => {
    await lab.prefer({ reducedMotion: false })
    await mount({ styled: false })
    await press(lab.page, 'Item')
    expect(await visible()).toEqual(['item a b'])
    await press(lab.page, 'Back')
    await press(lab.page, 'Flow')
    expect(await visible()).toEqual(['home', 'item first'])
    await press(lab.page, 'Close')
    expect(await visible()).toEqual(['home'])
    expect(await run(() => document.querySelector('[data-ghost]'))).toBe(null)
  })
})

describe('a covered screen', () => {
  test.each([
    ['under a push', {}, () => nav.push(to.item({ id: '1' })), () => nav.pop()],
    ['in a hidden tab', {}, () => nav.selectTab(1), () => nav.selectTab(0)],
    ['with a CSS reset', { css: '[hidden]{display:none!important}' }, () => nav.selectTab(1), () => nav.selectTab(0)],
  ])('%s keeps its state and scroll, and is inert', async (_name, setup, cover, reveal) => {
    await mount(setup)
    await press(lab.page, 'Count')
    await run(() => {
      node('home').scrollTop = 40
      node('home').querySelector('.well').scrollTop = 300
    })
    await run(cover)
    // A scroll position is lost, if at all, when a frame is laid out.
    await run(() => new Promise(requestAnimationFrame))
    const tryFocus = () => {
      node('home').querySelector('a').focus()
      return [node('home').contains(document.activeElement), !!node('home').closest('[inert]')]
    }
    expect(await run(tryFocus)).toEqual([false, true])
    const whileCovered = await isSpoken(lab.page, 'Pathless')
    await run(reveal)
    expect([whileCovered, await isSpoken(lab.page, 'Pathless')]).toEqual([false, true])
    expect(await textOf('home', 'output')).toBe('1')
    expect(await run(() => [node('home').scrollTop, node('home').querySelector('.well').scrollTop])).toEqual([40, 300])
  })

  test('stays scrolled to its end while the tab bar is away', async () => {
    // A height is known once a frame has been drawn, which is over when the next begins.
    await run(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))))
    const end = await run(() => {
      node('home').scroll(0, 9999)
      return node('home').scrollTop
    })
    await run(() => nav.push(to.about))
    await run(() => new Promise(requestAnimationFrame))
    await run(() => nav.pop())
    expect(await run(() => node('home').scrollTop)).toBe(end)
  })

  test('a command renders only what it changed, 100 screens deep', async () => {
    const renders = async (command) => {
      await run(() => {
        probe.renders.length = 0
      })
      await run(command)
      return [...new Set(await run(() => probe.renders))]
    }
    await run(() => nav.setStack([to.home, ...Array.from({ length: 99 }, (_, id) => to.item({ id: `${id}` }))]))
    expect(await renders(() => nav.push(to.item({ id: 'top' })))).toEqual(['item top'])
    expect(await renders(() => nav.setParams({ id: 'renamed' }))).toEqual(['item renamed'])
    expect(await renders(() => nav.pop())).toEqual([])
    expect(await renders(() => nav.present(to.flow))).toEqual(['item first'])
    expect(await renders(() => nav.dismiss())).toEqual([])
    expect(await renders(() => nav.selectTab(1))).toEqual(['about'])
    expect(await renders(() => nav.selectTab(0))).toEqual([])
  })
})

describe('hooks', () => {
  test('give params, the model, an ancestor and a part of the tree', async () => {
    await run(() => nav.push(to.item({ id: '1' })))
    expect(await textOf('item', 'p')).toBe('1|Model 1|Model 1')
    await run(() => nav.setParams({ id: '2' }))
    expect(await textOf('item', 'p')).toBe('2|Model 1|Model 1')
    await run(() => nav.push(to.pathless))
    expect(await textOf('pathless', 'p')).toBe('app/main/feed|Feed model|main')
  })

  test('name the ancestor that is missing', async () => {
    await run(() => {
      nav.selectTab(to.extras)
      return nav.push(to.pathless)
    })
    expect(await textOf('pathless', 'p')).toBe('There is no "feed" at or above app/main/extras/pathless.')
  })

  test('tell whether a screen is shown', async () => {
    const seen = []
    for (const type of ['push', 'back', 'present', 'back']) {
      await run((command) => nav.dispatch(command), type === 'back' ? { type } : { type, route: 'about' })
      seen.push(await run(() => node('home').querySelector('[data-shown]').dataset.shown))
    }
    expect(seen).toEqual(['false', 'true', 'false', 'true'])
  })

  test('a leave guard is asked once, and only while it is enabled', async () => {
    await run(() => nav.push(to.guarded))
    await press(lab.page, 'Back')
    expect([await visible(), await run(() => probe.asked)]).toEqual([['guarded'], 1])
    await press(lab.page, 'Save')
    await press(lab.page, 'Back')
    expect([await visible(), await run(() => probe.asked)]).toEqual([['home'], 1])
  })

  test('selecting the current tab again scrolls to the top', async () => {
    await run(() => {
      node('home').scrollTop = 500
    })
    await press(lab.page, 'Feed')
    await expect.poll(() => run(() => node('home').scrollTop)).toBe(0)
  })
})

describe('Link', () => {
  test('is an anchor with an address, and builds its destination only when followed', async () => {
    expect(await run(() => node('home').querySelector('a').getAttribute('href'))).toBe('/items/a%20b')
    await lab.page.hover('a')
    expect(await run(() => [events, !!nav.find(to.item)])).toEqual([[], false])
    await press(lab.page, 'Item')
    expect(await visible()).toEqual(['item a b'])
    expect(await run(() => location.pathname)).toBe('/')
  })

  test.skipIf(IS_WEBKIT)('leaves a modified click to the browser', async () => {
    const opened = lab.browser.waitForTarget((target) => target.url().endsWith('/items/a%20b'))
    const key = process.platform === 'darwin' ? 'Meta' : 'Control'
    await lab.page.keyboard.down(key)
    await press(lab.page, 'Item')
    await lab.page.keyboard.up(key)
    await (await (await opened).page()).close()
    expect(await run(() => events)).toEqual([])
  })

  test('to a route with no URL works from the keyboard', async () => {
    await lab.page.focus('a[role=link]')
    await lab.page.keyboard.press('Enter')
    expect(await visible()).toEqual(['pathless'])
  })
})

describe('the navigation bar', () => {
  test('has nothing at a root, a back arrow when pushed, and a close button at the root of a modal', async () => {
    expect(await buttonsOf('home')).toEqual([])
    await run(() => nav.push(to.about))
    expect(await buttonsOf('about')).toEqual(['Back'])
    await run(() => nav.present(to.flow, { pushed: [to.login] }))
    expect([await buttonsOf('item'), await buttonsOf('login')]).toEqual([['Close'], ['Back']])
    await press(lab.page, 'Back')
    await press(lab.page, 'Close')
    expect(await visible()).toEqual(['about'])
    await run(() => nav.setStack([to.about]))
    expect(await buttonsOf('about')).toEqual([])
  })

  test('collapses a large title on scroll, and keeps its items and accessory in view', async () => {
    await run(() => nav.push(to.fancy))
    const look = () =>
      run(() => {
        const part = (name) => node('fancy').querySelector(`.navscope-${name}`)
        return {
          small: getComputedStyle(part('bar-title')).opacity,
          isLargeInView: part('large-title').getBoundingClientRect().bottom > 52,
          barTop: part('bar').getBoundingClientRect().top,
          isAccessoryInView: part('accessory').getBoundingClientRect().top >= 52,
          items: part('bar-leading').textContent + part('bar-trailing').textContent,
          background: getComputedStyle(part('bar')).backgroundColor,
        }
      })
    const always = { barTop: 0, isAccessoryInView: true, items: 'LeadingTrailing', background: 'rgb(1, 2, 3)' }
    expect(await look()).toEqual({ ...always, small: '0', isLargeInView: true })
    await run(() => {
      node('fancy').scrollTop = 400
    })
    await expect.poll(look).toEqual({ ...always, small: '1', isLargeInView: false })
  })

  test('takes a custom title and labels', async () => {
    await run(() => nav.push(to.form))
    expect([await textOf('form', 'h1 em'), await buttonsOf('form')]).toEqual(['Custom', ['Zurück']])
  })

  test('gives the document its title, and gives the page’s own back', async () => {
    const titles = [await lab.page.title()]
    for (const step of [
      () => nav.push(to.item({ id: '1' })),
      () => nav.setParams({ id: '2' }),
      () => nav.present(to.flow),
      () => nav.dismiss(),
      () => nav.selectTab(1),
      () => window.lab.clear(),
    ]) {
      await run(step)
      titles.push(await lab.page.title())
    }
    expect(titles.map((title) => title.replace(' · Lab', '!'))).toEqual(
      'home!,item 1!,item 2!,item first!,item 2!,about!,Lab'.split(','),
    )
  })

  test('the tab bar marks its tab, and hides while the stack is not at its root', async () => {
    const current = () =>
      run(() => {
        const button = document.querySelector('.navscope-tab-bar [aria-current]')
        return button.checkVisibility() && button.textContent
      })
    await press(lab.page, 'Extras')
    expect(await current()).toBe('Extras')
    await run(() => nav.push(to.login))
    expect(await current()).toBe(false)
    await press(lab.page, 'Back')
    expect(await current()).toBe('Extras')
  })
})

describe('focus', () => {
  test.each([
    ['Item', 'item a b'],
    ['Flow', 'item first'],
  ])('moves to what %s opens, and returns to it', async (trigger, screen) => {
    await press(lab.page, trigger)
    await expect.poll(() => focused(lab.page)).toBe(screen)
    await run(() => nav.back())
    expect(await focused(lab.page)).toBe(trigger)
  })

  test('returns to the trigger past several screens', async () => {
    await press(lab.page, 'Pathless')
    await run(() => nav.push(to.about))
    await run(() => nav.popToRoot())
    expect(await focused(lab.page)).toBe('Pathless')
  })

  test.each(['push', 'present'])('stays in an autoFocus field after %s', async (type) => {
    await run((method) => nav[method](to.form), type)
    expect(await focused(lab.page)).toBe('Name')
  })

  test('stays on a control outside the view, until CSS hides that', async () => {
    await run(() => {
      document.body.insertAdjacentHTML('beforeend', '<nav id="menu"><button>Menu</button></nav>')
      document.querySelector('#menu button').focus()
      nav.push(to.item({ id: '1' }))
      return new Promise(requestAnimationFrame).then(() => new Promise(requestAnimationFrame))
    })
    expect(await focused(lab.page)).toBe('Menu')
    await run(() => {
      document.querySelector('#menu').style.display = 'none'
      nav.push(to.item({ id: '2' }))
    })
    await expect.poll(() => focused(lab.page)).toBe('item 2')
    await run(() => document.querySelector('#menu').remove())
  })

  test('stays on the tab bar', async () => {
    await press(lab.page, 'Extras')
    expect([await visible(), await focused(lab.page)]).toEqual([['about'], 'Extras'])
  })
})

describe('slow and faulty screens', () => {
  test('a lazy screen shows its fallback, and can be left meanwhile', async () => {
    await mount({ options: { slow: { fallback: 'Wait' } } })
    await run(() => nav.push(to.slow))
    expect(await run(() => node('slow').textContent)).toBe('Wait')
    await run(() => nav.pop())
    expect(await visible()).toEqual(['home'])
    await run(() => {
      nav.push(to.slow)
      return probe.load()
    })
    await expect.poll(() => lab.page.title()).toBe('slow · Lab')
    expect(await focused(lab.page)).toBe('slow')
  })

  test('an error stays in its screen, is reported, and can be retried', async () => {
    await press(lab.page, 'Count')
    await run(() => nav.push(to.broken))
    expect(await textOf('broken', '[role=alert] p')).toBe('<b>No render today</b>')
    expect(await run(() => events.filter((event) => event.startsWith('error')))).toEqual(['error view of "broken"'])
    await run(() => {
      probe.isBroken = false
    })
    await press(lab.page, 'Try again')
    expect([await textOf('broken', 'h1'), await focused(lab.page)]).toEqual(['broken', 'broken'])
    await press(lab.page, 'Back')
    expect(await textOf('home', 'output')).toBe('1')
  })

  test.each([
    ['stillborn', 'No start today'],
    ['viewless', 'The screen "viewless" has no view. Add view(viewless, Component) to `views`.'],
  ])('%s says what is wrong, and has a way back', async (route, message) => {
    await run((r) => nav.present(to[r]), route)
    expect(await textOf(route, '[role=alert] p')).toBe(message)
    await press(lab.page, 'Back')
    expect(await visible()).toEqual(['home'])
  })

  test('the error view can be the app’s own', async () => {
    await mount({ errorView: 'Oops' })
    await run(() => nav.push(to.stillborn))
    expect(await textOf('stillborn', 'p')).toBe('Oops: No start today')
  })

  test('StrictMode doubles no command, start or finish', async () => {
    await press(lab.page, 'Item')
    await press(lab.page, 'Back')
    expect(await run(() => probe.renders.filter((name) => name === 'item a b'))).toHaveLength(2)
    expect(await run(() => events.filter((event) => !/^(shown|covered)/.test(event)))).toEqual([
      'command push applied',
      'started item',
      'command back applied',
      'finished item',
    ])
    await run(() => nav.push(to.eager))
    await expect.poll(visible).toEqual(['item next'])
    expect(await run(() => nav.find(to.feed).node.children.map(({ route }) => route))).toEqual([
      'home',
      'eager',
      'item',
    ])
  })
})

test('a page can hold several views, each within its box and apart from the others', async () => {
  const setup = { box: 'width:400px;height:250px;margin:20px', documentTitle: false }
  await mount(setup)
  await run((given) => {
    window.other = window.lab.add(given)
    document.body.appendChild(Object.assign(document.createElement('input'), { ariaLabel: 'Outside' })).focus()
    other.push(to.item({ id: 'other' }))
  }, setup)
  expect(await visible()).toEqual(['home', 'item other'])
  expect([await focused(lab.page), await lab.page.title()]).toEqual(['Outside', 'Lab'])
  expect(await run(() => node('item').getBoundingClientRect().toJSON())).toMatchObject({
    x: 20,
    y: 290,
    width: 400,
    height: 250,
  })
  await press(lab.page, 'Flow')
  await press(lab.page, 'Close')
  await press(lab.page, 'Back')
  expect(await visible()).toEqual(['home', 'home'])
})

test('a sidebar is hidden and shown by its button, keeps its state, and is no concern of a narrow split', async () => {
  await mount({ components: { letter: 'WithSidebarButton' } })
  const button = () => run(() => node('letter').querySelector('[aria-label=Sidebar]')?.ariaExpanded ?? 'none')
  await press(lab.page, 'Letter')
  await run(() => node('folders').querySelector('button').click())
  await press(lab.page, 'Sidebar')
  expect([await visible(), await button()]).toEqual([['folder', 'letter b'], 'false'])
  expect(await run(() => [node('folder').offsetLeft, node('folders').inert])).toEqual([0, true])
  await lab.resize(400)
  await expect.poll(button).toBe('none')
  await lab.resize(1000)
  await press(lab.page, 'Sidebar')
  expect([await visible(), await textOf('folders', 'output')]).toEqual([['folders', 'folder', 'letter b'], '1'])

  await run(() => {
    node('folders').focus()
    return nav.setSidebarShown(false)
  })
  await expect.poll(() => focused(lab.page)).toBe('letter b')
})

test('a search tab stands apart at the end of the bar', async () => {
  await mount({ components: { main: 'WithSearch' } })
  const buttons = await run(() =>
    [...document.querySelectorAll('.navscope-tab-bar button')].map((one) => [one.textContent, one.offsetLeft > 900]),
  )
  expect(buttons).toEqual([
    ['feed', false],
    ['mail', false],
    ['Search', true],
  ])
  await press(lab.page, 'Search')
  expect(await visible()).toEqual(['about'])
})

const effect = (name, payload) => run((command) => nav.dispatch(command), { type: 'effect', name, payload })

test('the browser’s effects refuse a script', async () => {
  for (const url of ['javascript:window.ran=1', ' \tJava\nScript:window.ran=1', 'data:text/html,a']) {
    for (const name of ['openUrl', 'openWindow']) {
      expect((await effect(name, { name: 'help', url, sameTab: true })).reason).toMatch(/: URL is never opened\.$/)
    }
  }
  expect((await effect('openWindow', { name: '_self', url: '/' })).code).toBe('bad-params')
  expect((await effect('openUrl')).reason).toBe('Cannot effect "openUrl": "url" must be a string.')
  expect(await run(() => window.ran)).toBeUndefined()
})

test.skipIf(IS_WEBKIT)('the browser’s effects open and close windows', async () => {
  const urls = async () => (await lab.browser.pages()).map((page) => new URL(page.url()).search).filter(Boolean)
  await effect('openWindow', { name: 'help', url: '/?help' })
  await expect.poll(urls).toEqual(['?help'])
  await effect('closeWindow', { name: 'help' })
  await expect.poll(urls).toEqual([])
  await effect('openUrl', { url: '/?outside' })
  await expect.poll(urls).toEqual(['?outside'])
  const outside = (await lab.browser.pages()).find((page) => page.url().endsWith('?outside'))
  expect(await outside.evaluate(() => window.opener)).toBe(null)
  await outside.close()
})
