import { logLifecycle, printTree } from 'navscope'
import { expect, test } from 'vitest'
import { checkout, mail, orders, product, shop, signedIn } from './app.ts'

test('the tree prints as text, with the active path marked', () => {
  const { nav } = signedIn()
  nav.selectTab(mail)
  nav.selectTab(shop)
  nav.push(product({ id: 'a\nb' }))
  nav.present(checkout)
  expect(printTree(nav).split('\n')).toEqual([
    'app #1 (switcher) *',
    '└─ main #3 (tabs) *',
    '   ├─ shop #4 (stack) *',
    '   │  ├─ catalog #5',
    '   │  └─ product #8 {"id":"a\\nb"} *',
    '   │     └─ checkout #9 (stack, sheet) *',
    '   │        └─ address #10 *',
    '   ├─ account (not started)',
    '   └─ mail #6 (split)',
    '      └─ folders #7 (sidebar)',
  ])
})

test('the logger writes starts and finishes until it is stopped', () => {
  const { nav } = signedIn()
  const lines = []
  const stop = logLifecycle(nav, (line) => lines.push(line))
  nav.push(orders)
  nav.pop()
  stop()
  nav.push(orders)
  expect(lines).toEqual(['[navscope] started app/main/shop/orders #6', '[navscope] finished app/main/shop/orders #6'])
})
