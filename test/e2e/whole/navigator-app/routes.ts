import { createNavigator, screen, stack } from 'navscope'

export const home = screen('home', { path: '/' })
export const item = screen('item', { path: '/items/:id' })
export const paid = screen('paid', { path: '/paid' })
export const createShop = () => createNavigator(stack('shop', { root: home, routes: [item, paid] }))
