import { createNavigator, screen, stack, tabs } from 'navscope'

/** The planted fault: `total` throws after `coupon` and then `currency`, unless `clear` came between. */
let stage = 0
const kept = []

export const home = screen('home', { path: '/' })
export const item = screen('item', { path: '/items/:id', samples: [{ id: '1' }, { id: '2' }] })
export const reset = screen('reset', { path: '/reset/:token' })
export const coupon = screen('coupon', { path: '/coupon', start: () => void (stage ||= 1) })
export const currency = screen('currency', { path: '/currency', start: () => void (stage &&= 2) })
export const clear = screen('clear', { path: '/clear', start: () => void (stage = 0) })
export const total = screen('total', { path: '/total', start: () => ({ isBroken: stage === 2 }) })
export const editor = screen('editor', { path: '/editor' })
export const crooked = screen('crooked', { path: '/crooked' })
export const hoarder = screen('hoarder', { path: '/hoarder', start: () => kept[kept.push({ rows: [] }) - 1] })
/** Goes on by itself once its request is answered. */
export const pay = screen('pay', {
  path: '/pay',
  start(self) {
    const answer = typeof document === 'undefined' ? Promise.resolve() : fetch('/index.html')
    void answer.then(() => self.signal.aborted || self.push(item({ id: 'receipt' })))
  },
})
export const profile = screen('profile', { path: '/me' })

export const screens = [item, reset, coupon, currency, clear, total, editor, crooked, hoarder, pay]
export const nav = createNavigator(tabs('app', { tabs: [stack('shop', { root: home, routes: screens }), profile] }))
