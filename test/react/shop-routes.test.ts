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
