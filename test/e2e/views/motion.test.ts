import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { IS_CHROMIUM, IS_WEBKIT } from '../support/browsers.ts'
import { press, settle } from './controls.ts'
import { openLab } from './open-lab.ts'

const lab = openLab({ motion: true })
const { run, mount, visible } = lab

/** So long that a transition is still under way whenever a test looks. */
const ENDLESS = ':root { --navscope-duration: 9999s }'
const BRIEF = ':root { --navscope-duration: 1ms }'

const running = () =>
  run(() =>
    document
      .getAnimations()
      .flatMap(({ animationName }) => animationName ?? [])
      .sort((a, b) => a.localeCompare(b)),
  )
async function finish() {
  await run(() => document.getAnimations().forEach((animation) => animation.finish()))
  await settle(lab.page)
}

describe('transitions', () => {
  const OWN = `[data-transition=spin][data-motion=enter] { animation-name: spin }
    [data-transition=spin][data-motion=exit] { animation-name: unspin }
    @keyframes spin { from { rotate: 1turn } } @keyframes unspin { to { rotate: 1turn } }`

  test.each([
    ['default', ['navscope-slide-cover', 'navscope-slide-enter'], ['navscope-slide-exit', 'navscope-slide-reveal']],
    ['fade', ['navscope-fade-in'], ['navscope-fade-out']],
    ['scale', ['navscope-scale-in'], ['navscope-scale-out']],
    ['zoom', ['navscope-zoom-in'], ['navscope-zoom-out']],
    ['spin', ['spin'], ['unspin']],
    ['none', [], []],
  ])('%s plays in and out, and leaves nothing behind', async (transition, coming, going) => {
    await mount({ css: ENDLESS + OWN, options: transition === 'default' ? {} : { item: { transition } } })
    await run(() => nav.push(to.item({ id: '1' })))
    expect(await running()).toEqual(coming)
    await finish()
    expect(await visible()).toEqual(['item 1'])
    await run(() => nav.pop())
    expect(await running()).toEqual(going)
    await finish()
    expect(await run(() => [visible(), document.querySelector('[data-route=item]')])).toEqual([['home'], null])
  })

  test('a screen’s transition wins over its container’s, and that over the view’s', async () => {
    const options = { extras: { transition: 'scale' }, login: { transition: 'zoom' } }
    await mount({ css: ENDLESS, transition: 'fade', options })
    await run(() => nav.push(to.folder))
    expect(await running()).toEqual(['navscope-fade-in'])
    await run(() => nav.selectTab(1))
    await run(() => nav.push(to.folder))
    expect(await running()).toEqual(['navscope-scale-in'])
    await run(() => nav.push(to.login))
    expect(await running()).toEqual(['navscope-zoom-in'])
  })

  test('a zoom starts on the element that was pressed', async () => {
    await mount({ css: ENDLESS, options: { item: { transition: 'zoom' } } })
    await press(lab.page, 'Item')
    const [screen, source] = await run(async () => {
      await drawn()
      const [animation] = node('item').getAnimations()
      animation.pause()
      animation.currentTime = 0
      return [node('item'), node('home').querySelector('a')].map((element) => {
        const { x, y, width, height } = element.getBoundingClientRect()
        return [x, y, width, height].map(Math.round)
      })
    })
    expect(screen).toEqual(source)
  })

  test('a screen leaves as it was scrolled, and takes no input', async () => {
    await mount({ css: ENDLESS, transition: 'fade' })
    await run(() => nav.push(to.item({ id: '1' })))
    await run(
      () =>
        new Promise((done) => {
          node('item').addEventListener('scroll', () => done())
          return node('item').scroll(0, 300)
        }),
    )
    await run(() => nav.pop())
    const ghost = await lab.page.$eval('[data-ghost]', ({ scrollTop, inert }) => ({ scrollTop, inert }))
    expect(ghost).toEqual({ scrollTop: 300, inert: true })
  })

  test('a modal animates out without blocking the page', async () => {
    await mount({ css: ENDLESS })
    await run(() => nav.present(to.about))
    await finish()
    await run(() => nav.dismiss())
    expect(await running()).toEqual(['navscope-fade-out', 'navscope-scale-out'])
    await lab.page.click('[data-route=home] a')
    expect(await run(() => nav.activePath())).toBe('app/main/feed/item')
  })

  test('the screen below stays painted under a CSS reset', async () => {
    await mount({ css: `${ENDLESS} @layer base { [hidden] { display: none !important } }` })
    await run(() => nav.push(to.about))
    expect(await visible()).toEqual(['home', 'about'])
    await finish()
    expect(await visible()).toEqual(['about'])
  })

  test.runIf(IS_CHROMIUM)('nothing moves with reduced motion', async () => {
    await lab.prefer({ reducedMotion: true })
    await mount({ css: ENDLESS })
    for (const step of [() => nav.push(to.about), () => nav.present(to.flow), () => nav.back(), () => nav.back()]) {
      await run(step)
      expect([await running(), await lab.page.$('[data-motion]')]).toEqual([[], null])
    }
  })

  test('commands during a transition never part the view from the tree, nor blank it', async () => {
    const address = fc.constantFrom(...['about', 'login', 'folder', 'flow'].map((route) => ({ route })))
    const opening = (type) => address.map((target) => ({ type, ...target }))
    const command = fc.oneof(
      ...['push', 'push', 'push', 'replace', 'present'].map(opening),
      fc.constantFrom(...['back', 'back', 'back', 'popToRoot', 'dismissAll', 'restart'].map((type) => ({ type }))),
      fc.nat(2).map((index) => ({ type: 'selectTab', index })),
      fc.constant({ type: 'showDetail', route: 'about' }),
    )
    const bursts = fc.sample(fc.array(command, { minLength: 1, maxLength: 3 }), { seed: 4, numRuns: 150 })
    await lab.resize(500)
    await mount({ css: ENDLESS })
    const { faults, interrupted } = await run(async (all) => {
      const found = { faults: [], interrupted: 0 }
      const idsOf = (at) => [at.id, ...[...at.children, at.modal ?? []].flat().flatMap(idsOf)]
      const sorted = (ids) => ids.sort((a, b) => a - b).join()
      for (const [step, burst] of all.entries()) {
        if (document.querySelector('[data-motion]')) found.interrupted++
        for (const next of burst) nav.dispatch(next)
        await Promise.resolve()
        const check = (holds, what) => holds || found.faults.push(`${step}: ${what} at ${nav.activePath()}`)
        const mounted = [...document.querySelectorAll('[data-navscope-id]')].map((at) => +at.dataset.navscopeId)
        check(sorted(mounted) === sorted(idsOf(nav.state.root)), 'other nodes')
        const { id } = nav.find(to[nav.activePath().split('/').at(-1)])
        const top = document.querySelector(`[data-navscope-id="${id}"]`)
        check(top.checkVisibility({ visibilityProperty: true }) && !top.closest('[inert]'), 'top not shown')
        check(top.contains(document.activeElement) || document.activeElement === document.body, 'focus elsewhere')
        const under = document.elementsFromPoint(250, 400)
        check(
          under.some((element) => element.matches('.navscope-screen, .navscope-backdrop')) ||
            document.querySelector('[data-motion=cover], [data-motion=exit]')?.checkVisibility(),
          'blank',
        )
        if (step % 5) continue
        for (const animation of document.getAnimations()) animation.finish()
        await drawn()
        check(!document.querySelector('[data-motion], [data-ghost]'), 'leftovers')
        check(top.contains(document.elementFromPoint(250, 400)), 'another in front')
      }
      return found
    }, bursts)
    expect(faults).toEqual([])
    expect(interrupted).toBeGreaterThan(30)
  })
})

describe('a modal', () => {
  const OWN = `[data-transition=spin][data-motion] { animation-name: spin } @keyframes spin { from { rotate: 1turn } }`
  const ofDialog = () =>
    run(
      () =>
        document
          .querySelector('dialog')
          ?.getAnimations()
          .map((one) => one.animationName) ?? [],
    )

  test.each([
    ['fade', ['navscope-fade-in'], ['navscope-fade-out']],
    ['slide', ['navscope-slide-up'], ['navscope-slide-down']],
    ['zoom', ['navscope-zoom-in'], ['navscope-zoom-out']],
    ['spin', ['spin'], ['spin']],
    ['none', [], []],
  ])('comes and goes by its view’s transition, %s', async (transition, coming, going) => {
    await mount({ css: ENDLESS + OWN, options: { about: { transition } } })
    await run(() => nav.present(to.about))
    expect(await ofDialog()).toEqual(coming)
    await finish()
    expect(await running()).toEqual([])
    await run(() => nav.dismiss())
    expect(await ofDialog()).toEqual(going)
    await finish()
    expect(await run(() => document.querySelector('.navscope-backdrop'))).toBe(null)
  })

  test('lies over the tab bar until it has left, and then the nodes around it are isolated again', async () => {
    await mount({ css: ENDLESS })
    const isolation = () => run(() => [node('feed'), node('main')].map((one) => getComputedStyle(one).isolation))
    await run(() => nav.present(to.about))
    await finish()
    await run(() => nav.dismiss())
    expect(await isolation()).toEqual(['auto', 'auto'])
    await finish()
    expect(await isolation()).toEqual(['isolate', 'isolate'])
  })

  test('is not dismissed by a second tap while it opens', async () => {
    await mount({ css: ENDLESS })
    await run(() => nav.present(to.about))
    await lab.page.mouse.click(5, 5)
    expect(await visible()).toEqual(['home', 'about'])
    await finish()
    await lab.page.mouse.click(50, 50)
    expect(await run(() => nav.activePath())).toBe('app/main/feed/home')
  })
})

describe('a command', () => {
  test('chooses its transition over the view’s, and what it opens leaves the same way', async () => {
    await mount({ css: ENDLESS, options: { about: { transition: 'zoom' } } })
    const seen = []
    for (const step of [
      () => nav.push(to.about, { transition: 'fade' }),
      () => nav.pop(),
      () => nav.push(to.about),
      () => nav.back({ transition: 'scale' }),
      () => nav.batch([{ type: 'selectTab', index: 1, transition: 'fade' }]),
    ]) {
      await run(step)
      seen.push(...(await running()))
    }
    expect(seen).toEqual(['fade-in', 'fade-out', 'zoom-in', 'scale-out', 'fade-in'].map((name) => `navscope-${name}`))
  })

  test('with animated: false moves nothing, not the tab bar nor a backdrop, and the next one moves again', async () => {
    await mount({ css: ENDLESS })
    const moving = () => run(() => document.getAnimations().length)
    for (const type of ['push', 'present', 'dismiss']) {
      await run((command) => nav.dispatch(command), {
        type,
        animated: false,
        ...(type !== 'dismiss' && { route: 'about' }),
      })
      expect(await moving()).toBe(0)
    }
    await run(() => nav.pop())
    expect(await running()).toEqual(['navscope-slide-exit', 'navscope-slide-reveal'])
  })

  test('can be waited for until its transition has ended, by a model or a screen', async () => {
    await mount({ css: ENDLESS, components: { about: 'Arriving' } })
    const told = () => run(() => new Promise(requestAnimationFrame).then(() => [window.hasEnded, probe.arrivals]))
    await run(() => {
      window.hasEnded = false
      nav.push(to.about)
      void afterTransition(nav).then(() => {
        window.hasEnded = true
      })
    })
    expect(await told()).toEqual([false, []])
    await finish()
    await expect.poll(told).toEqual([true, [0]])
    await press(lab.page, 'Fade')
    expect(await running()).toEqual(['navscope-fade-in'])
    await run(() => nav.pop(1, { animated: false }))
    await expect.poll(told).toEqual([true, [0, 0]])
  })
})

test('the tab bar slides away and back', async () => {
  await mount({ css: `${ENDLESS} :root { --navscope-easing: linear }` })
  const topHalfway = () =>
    run(() => {
      const bar = document.querySelector('.navscope-tab-bar')
      for (const animation of bar.getAnimations()) animation.currentTime = animation.effect.getTiming().duration / 2
      return bar.checkVisibility() && Math.round((600 - bar.getBoundingClientRect().top) / 10)
    })
  const seen = [await topHalfway()]
  for (const step of [() => nav.push(to.about), () => nav.pop()]) {
    await run(step)
    seen.push(await topHalfway())
    await finish()
    seen.push(await topHalfway())
  }
  expect(seen).toEqual([6, 3, false, 3, 6])
})

test('a sidebar slides away, can be waited for, and with animated: false comes back at once', async () => {
  await mount({ css: ENDLESS })
  await run(() => nav.selectTab(to.mail))
  const told = () => run(() => new Promise(requestAnimationFrame).then(() => window.hasEnded))
  await run(() => {
    window.hasEnded = false
    nav.setSidebarShown(false)
    void afterTransition(nav).then(() => {
      window.hasEnded = true
    })
  })
  expect(await told()).toBe(false)
  await finish()
  await expect.poll(told).toBe(true)
  await run(() => nav.setSidebarShown(true, { animated: false }))
  expect(await run(() => [node('folders').offsetLeft, document.getAnimations().length])).toEqual([0, 0])
})

describe('swipe back', () => {
  async function pushed(route, setup) {
    await mount({ css: BRIEF, ...setup })
    await run((r) => nav.push(to[r]), route)
    await settle(lab.page)
  }
  async function drag(from, to) {
    await lab.page.mouse.move(from, 300)
    await lab.page.mouse.down()
    await lab.page.mouse.move(to, 300, { steps: 2 })
  }
  async function swipe(from, to) {
    await drag(from, to)
    await lab.page.mouse.up()
    await settle(lab.page)
    return visible()
  }

  test('follows the pointer, returns short of 30% and completes past it', async () => {
    await pushed('about')
    await drag(5, 295)
    await expect.poll(() => run(() => Math.round(node('about').getBoundingClientRect().x))).toBe(290)
    expect(await visible()).toEqual(['home', 'about'])
    await lab.page.mouse.up()
    await settle(lab.page)
    expect(await run(() => [visible(), node('about').getBoundingClientRect().x])).toEqual([['about'], 0])
    expect(await swipe(5, 315)).toEqual(['home'])
  })

  test.skipIf(IS_WEBKIT)('works with a finger', async () => {
    await pushed('about')
    await lab.page.touchscreen.touchStart(5, 300)
    for (const x of [100, 300, 500]) await lab.page.touchscreen.touchMove(x, 300)
    await lab.page.touchscreen.touchEnd()
    await expect.poll(visible).toEqual(['home'])
  })

  test('starts at the leading edge only, which is on the right in right-to-left text', async () => {
    await pushed('about')
    expect(await swipe(100, 900)).toEqual(['about'])
    await pushed('about', { dir: 'rtl' })
    expect(await swipe(5, 900)).toEqual(['about'])
    expect(await swipe(995, 600)).toEqual(['home'])
  })

  test('is off while a screen that turns it off is on top', async () => {
    await pushed('pinned')
    expect(await swipe(5, 900)).toEqual(['pinned'])
    await run(() => nav.push(to.about))
    await settle(lab.page)
    expect(await swipe(5, 900)).toEqual(['pinned'])
  })

  test('goes through the guards', async () => {
    await pushed('guarded')
    expect(await swipe(5, 900)).toEqual(['guarded'])
    expect(await run(() => [probe.asked, node('guarded').getBoundingClientRect().x])).toEqual([1, 0])
  })

  test('ends when a command comes in between', async () => {
    await pushed('about')
    await drag(5, 900)
    await run(() => nav.push(to.login))
    await lab.page.mouse.up()
    await settle(lab.page)
    expect(await visible()).toEqual(['login'])
  })
})

test.runIf(IS_CHROMIUM)(
  'after a flush, the view holds no element, component or model of a finished screen',
  async () => {
    await mount({ css: ENDLESS })
    await run(() => {
      window.watched = []
      const watch = (name, object) => object && watched.push([name, new WeakRef(object)])
      engine.tooling = {
        unmounting(_id, element) {
          watch(`${element.dataset.route}${element.isConnected ? '' : ' too late'}`, element)
          for (const inner of element.querySelectorAll('*'))
            watch('fiber', inner[Object.keys(inner).find((key) => key.startsWith('__reactFiber'))])
        },
      }
      nav.subscribe(({ type, id }) => {
        if (type === 'started') for (const held of [nav.coordinator(id), nav.coordinator(id).model]) watch('live', held)
      })
    })
    const names = () => run(() => watched.map(([name]) => name).filter((name) => name !== 'live' && name !== 'fiber'))
    for (const step of [
      () => nav.push(to.item({ id: '1' })),
      () => nav.push(to.form),
      () => nav.popToRoot(),
      () => nav.present(to.flow, { pushed: [to.form] }),
      () => nav.dismiss(),
    ])
      await run(step)
    expect(await names()).toEqual(['form', 'item', 'form', 'item', 'flow'])

    const session = await lab.page.createCDPSession()
    async function survivors() {
      await session.send('HeapProfiler.collectGarbage')
      return run(() => [...new Set(watched.filter(([, held]) => held.deref()).map(([name]) => name))])
    }
    expect(await survivors()).toContain('flow')
    await run(() => Promise.all([...engine.views].map((view) => view.flush())))
    await expect.poll(survivors).toEqual([])

    await run(() => nav.dispose())
    expect((await names()).slice(5)).toEqual(['home', 'feed', 'main', 'app'])
    expect(await visible()).toEqual([])
    await run(() => window.lab.clear())
    expect(await run(() => engine.views.size)).toBe(0)
  },
)
