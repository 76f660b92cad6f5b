import { screen, split, stack } from 'navscope'
import { expect, test } from 'vitest'
import { confirm, folder, folders, letter, mail, observe, pickAddress, signedIn } from './app.ts'
import { treeOf } from './outline.ts'

const inInbox = (id) => letter({ folder: 'inbox', id })

function reading() {
  const observed = signedIn()
  observed.nav.selectTab(mail)
  observed.nav.showDetail(folder({ folder: 'inbox' }))
  observed.nav.showDetail(inInbox('1'))
  observed.take()
  return observed
}

test('columns that need params start empty', () => {
  expect(treeOf(observe(mail).nav)).toBe('mail[*folders]')
})

test('a route goes to the column that it is declared for, and all columns are shown', () => {
  const { nav } = reading()
  expect(treeOf(nav, mail)).toBe('mail[folders folder:inbox *letter:inbox:1]')
  expect([folders, folder, letter].map((route) => [nav.find(route).opened, nav.find(route).isShown])).toEqual([
    ['sidebar', true],
    ['content', true],
    ['detail', true],
  ])
})

test('new detail params give a new node, never the old model', () => {
  const item = screen('item', { path: '/:id', start: (self) => ({ id: self.params.id }) })
  const { nav, take } = observe(split('pane', { sidebar: screen('list'), detail: item({ id: '1' }) }))
  const first = nav.find(item)
  nav.showDetail(item({ id: '2' }))
  expect(take()).toEqual(['finished item', 'started item'])
  expect([first.model, nav.find(item).model]).toEqual([{ id: '1' }, { id: '2' }])
})

test('the same detail again keeps its node', () => {
  const { nav } = reading()
  const before = nav.state
  expect(nav.showDetail(inInbox('1'))).toEqual({ status: 'applied', reason: '"letter" was already showing.' })
  expect(nav.state).toBe(before)
})

test('a new middle column closes the detail', () => {
  const { nav } = reading()
  nav.showDetail(folder({ folder: 'sent' }))
  expect(treeOf(nav, mail)).toBe('mail[folders *folder:sent]')
})

test('any route can be put in the middle column', () => {
  const { nav } = reading()
  nav.showDetail(confirm, { column: 'content' })
  expect(treeOf(nav, mail)).toBe('mail[folders *confirm]')
})

test('back closes the columns from the right', () => {
  const { nav } = reading()
  nav.back()
  expect(treeOf(nav, mail)).toBe('mail[folders *folder:inbox]')
  nav.back()
  expect([treeOf(nav, mail), nav.canGoBack()]).toEqual(['mail[*folders]', false])
})

test('each column may be a stack, and the active path follows the one in use', () => {
  const [list, body, more] = [screen('list'), screen('body'), screen('more')]
  const { nav } = observe(
    split('pane', { sidebar: stack('left', { root: list }), detail: stack('right', { root: body, routes: [more] }) }),
  )
  nav.find(body).push(more)
  expect(treeOf(nav)).toBe('pane[left[list] *right[body more]]')
  nav.find(list).push(more)
  expect(treeOf(nav)).toBe('pane[*left[list more] right[body more]]')
})

test('a modal from one column goes on top of the modal of another', () => {
  const { nav } = reading()
  nav.present(pickAddress)
  nav.find(folders).present(confirm)
  expect(treeOf(nav, mail)).toBe('mail[folders folder:inbox *letter:inbox:1+sheet(pickAddress+confirm(confirm))]')
  expect(nav.find(folders).isShown).toBe(false)
})

test('showing a detail leaves no modal behind on another column', () => {
  const { nav } = reading()
  nav.find(folders).present(pickAddress)
  nav.showDetail(inInbox('2'))
  expect(treeOf(nav, mail)).toBe('mail[folders folder:inbox *letter:inbox:2]')
})

test('a hidden sidebar keeps running but is covered, and is saved so', () => {
  const { nav, take } = reading()
  nav.setSidebarShown(false)
  nav.showDetail(inInbox('2'))
  expect(take('covered', 'shown')).toEqual(['covered folders', 'shown letter'])
  expect(nav.setSidebarShown(false).reason).toBe('The sidebar was already hidden.')
  const later = signedIn().nav
  later.restore(JSON.parse(JSON.stringify(nav.save())))
  expect([folders, folder].map((route) => later.find(route).isShown)).toEqual([false, true])
  nav.setSidebarShown(true)
  expect(take('started', 'shown')).toEqual(['shown folders'])
  later.restore(nav.save())
  expect(later.find(folders).isShown).toBe(true)
})

test('hiding the sidebar moves on from it, and going back to it shows it for good', () => {
  const { nav } = reading()
  nav.navigate(folders)
  nav.setSidebarShown(false)
  expect(nav.activePath()).toBe('app/main/mail/folder')
  nav.back()
  expect(nav.find(folders).isShown).toBe(true)
  expect(nav.setSidebarShown(false).reason).toBe('Cannot setSidebarShown: "mail" has no other column to show yet.')
  nav.showDetail(folder({ folder: 'sent' }))
  expect(nav.find(folders).isShown).toBe(true)
  expect(nav.setSidebarShown().reason).toBe('Cannot setSidebarShown: "shown" is missing.')
})
