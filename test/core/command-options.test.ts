import { expect, test } from 'vitest'
import { account, orders, product, signedIn } from './app.ts'

test('a method writes how its change is shown into the command, and nothing else that it is given', () => {
  const { nav, commands } = signedIn()
  nav.push(product({ id: '1' }), { transition: 'fade' })
  nav.pop(1, { animated: false })
  nav.selectTab(account, { transition: 'scale' })
  nav.navigate(orders, { fragment: 'latest' })
  nav.back({ type: 'click', target: () => {} })
  expect(commands().map(({ command }) => command)).toEqual([
    { type: 'push', route: 'product', params: { id: '1' }, transition: 'fade' },
    { type: 'pop', count: 1, animated: false },
    { type: 'selectTab', route: 'account', transition: 'scale' },
    { type: 'navigate', route: 'orders', fragment: 'latest' },
    { type: 'back' },
  ])
  expect(nav.navigate(orders, { animated: 'no' }).reason).toContain('"animated" must be true or false.')
})
