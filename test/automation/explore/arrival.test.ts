import { expect, test } from 'vitest'
import { isPlainRedirect } from '../../../src/automation/explore/arrival.ts'

const isPlain = ([url, to, pattern = url]) =>
  isPlainRedirect({ pattern }, { url, result: { status: 'applied' }, status: { url: to }, survey: {} }, '/dashboard')

test.for([
  ['/', '/dashboard'],
  ['/base', '/base/cards'],
  ['/old-prices', '/prices'],
  ['/auth', '/auth/login'],
  ['/missing', '/dashboard', '/*'],
])('%s only redirects if it leads to %s', (args) => expect(isPlain(args)).toBe(true))

test.for([
  ['/', '/login'],
  ['/admin', '/sign-in'],
  ['/admin', '/welcome?next=%2Fadmin'],
  ['/admin', '/dashboard'],
  ['/admin', '/403'],
  ['/orders/1', '/orders'],
])('%s was refused if it leads to %s', (args) => expect(isPlain(args)).toBe(false))
