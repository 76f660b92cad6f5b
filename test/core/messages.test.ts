import { message } from 'navscope'
import * as v from 'valibot'
import { expect, test } from 'vitest'
import { app, catalog, login, main, orders, product, shop, signedIn } from './app.ts'

const bought = message('bought', v.number())

function listeningAt(...routes) {
  const observed = signedIn()
  const heard = []
  const undo = routes.map((route) =>
    observed.nav.find(route).on(bought, (count) => heard.push(`${route.name} ${count}`)),
  )
  return { ...observed, heard, undo }
}

test('the nearest ancestor that handles a message gets it, and no other', () => {
  const { nav, heard, undo } = listeningAt(shop, app)
  nav.find(catalog).send(bought, 1)
  undo[0]()
  nav.find(catalog).send(bought, 2)
  expect(heard).toEqual(['shop 1', 'app 2'])
})

test('a shell can move the user between features', () => {
  const { nav } = signedIn()
  const shell = nav.find(main)
  shell.on(bought, () => shell.navigate(orders))
  nav.find(catalog).send(bought, 1)
  expect(nav.activePath()).toBe('app/main/account/orders')
})

test('a handler can pass the message further up', () => {
  const { nav, heard } = listeningAt(app)
  const flow = nav.find(shop)
  flow.on(bought, (count) => flow.send(bought, count + 1))
  nav.send(bought, 1)
  expect(heard).toEqual(['app 2'])
})

test('a message that nobody handles, or with a wrong payload, is rejected', () => {
  expect(signedIn().nav.send(bought, 1).reason).toBe(
    'Cannot send "bought": no ancestor handles it. Use self.on in a parent\'s start.',
  )
  const { nav, heard } = listeningAt(app)
  expect([nav.send(bought, 'one').code, heard]).toEqual(['bad-params', []])
})

test('handlers end with their owner', () => {
  const { nav, heard } = listeningAt(main)
  nav.switchTo(login)
  nav.switchTo(main)
  expect([nav.send(bought, 1).status, heard]).toEqual(['rejected', []])
})

test('a message in a batch passes over a handler that the batch finishes', () => {
  const { nav, heard } = listeningAt(main, app)
  nav.batch([
    { type: 'push', ...product({ id: '1' }) },
    { type: 'send', name: 'bought', payload: 1 },
    { type: 'switchTo', route: 'login' },
  ])
  expect(heard).toEqual(['app 1'])
})
