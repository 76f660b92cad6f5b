import { expect, test } from 'vitest'
import * as shop from '../../examples/shop/src/routes.ts'

const screens = Object.values(shop).filter(({ kind }) => kind === 'screen')

test.each(screens.map((route) => [route.name, route]))('the shop reaches %s in Node, by its samples', (name, route) => {
  for (const params of route['~options'].samples ?? [{}]) {
    const nav = shop.createShop()
    nav.switchTo(shop.main)
    nav.send(shop.unlocked)
    const outcome = nav.navigate(route(params))
    expect([outcome.status, nav.activePath().split('/').at(-1)]).toEqual(['applied', name])
  }
})

test('a link behind two guards is resumed after each, and is dropped if the user turns one down', () => {
  function behindUnlock() {
    const nav = shop.createShop()
    nav.openLink('/account/orders')
    nav.send(shop.signedIn, { email: 'ann@example.com' })
    expect(nav.activePath()).toMatch(/unlock$/)
    return nav
  }
  const [unlocking, refusing] = [behindUnlock(), behindUnlock()]
  unlocking.send(shop.unlocked)
  for (const nav of [unlocking, refusing]) nav.dismiss()
  expect(unlocking.url()).toBe('/account/orders')
  expect(refusing.activePath()).not.toMatch(/(unlock|orders)$/)
})
