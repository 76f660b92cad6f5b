import { createNavigator, screen } from 'navscope'
import { syncHistory } from 'navscope/history'
import { expect, test } from 'vitest'

test('a server can import the module, and is told what to call instead', () => {
  const nav = createNavigator(screen('home', { path: '/' }))
  expect(() => syncHistory(nav)).toThrow('On a server, use nav.openLink(url).')
})
