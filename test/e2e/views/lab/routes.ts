import { prompts, screen, split, stack, switcher, tabs } from 'navscope'

export const home = screen('home', { path: '/' })
export const item = screen('item', { path: '/items/:id', start: (self) => ({ name: `Model ${self.params.id}` }) })
export const pathless = screen('pathless')
export const guarded = screen('guarded')
export const pinned = screen('pinned')
export const fancy = screen('fancy')
export const form = screen('form')
export const slow = screen('slow')
export const broken = screen('broken')
export const viewless = screen('viewless')
export const eager = screen('eager')
export const stillborn = screen('stillborn', {
  start() {
    throw new Error('No start today')
  },
})
export const menu = screen('menu', { as: 'popover' })
export const flow = stack('flow', { root: item({ id: 'first' }), as: 'sheet' })
export const feed = stack('feed', {
  root: home,
  routes: [item, pathless, guarded, pinned, fancy, form, slow, broken, viewless, eager, stillborn, menu, flow],
  start: () => ({ name: 'Feed model' }),
})

export const about = screen('about')
export const extras = stack('extras', { root: about })
export const folders = screen('folders')
export const folder = screen('folder')
export const letter = screen('letter', { path: '/letters/:id' })
export const mail = split('mail', { sidebar: folders, content: folder, detail: letter({ id: 'a' }) })
export const main = tabs('main', { tabs: [feed, extras, mail] })
export const login = screen('login')
export const app = switcher('app', { initial: main, routes: [login, ...prompts] })
