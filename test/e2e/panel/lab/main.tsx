import { createNavigator, screen, stack, tabs, typed } from 'navscope'
import { syncHistory } from 'navscope/history'
import { inspect } from 'navscope/inspect'
import { NavigationView, view } from 'navscope/react'
import 'navscope/styles.css'
import { createRoot } from 'react-dom/client'

const kept: object[] = []

const home = screen('home', { path: '/' })
const item = screen('item', { path: '/items/:id', samples: [{ id: '1' }] })
const note = screen('note', { params: typed<Record<string, unknown>>() })
const hoarder = screen('hoarder', { start: () => kept[kept.push(new (class Hoard {})()) - 1] })
const locked = screen('locked', { path: '/locked', enter: () => false })
const markup = screen('<img src=x onerror=alert(1)>')
const editor = screen('editor', { path: '/edit', as: 'sheet' })
const settings = screen('settings', { path: '/settings' })
const list = stack('list', { root: home, routes: [item, note, hoarder, locked, markup, editor] })
const pile = stack('pile', { root: settings })
const desk = stack('desk', { root: screen('blotter'), params: typed<{ n: number }>() })
const lab = tabs('lab', { tabs: [list, pile], routes: [desk] })

function start(name?: string) {
  const nav = createNavigator(lab, { onRejected() {} })
  const stop = inspect(nav, name ? { name } : {})
  return Object.assign(nav, { stop, pushItem: (id: string) => nav.push(item({ id })) })
}

const options = new URLSearchParams(location.search)
if (!options.has('idle')) {
  const nav = start(options.get('name') ?? undefined)
  Object.assign(window, { nav, start, kept })
  if (!options.has('bare')) {
    syncHistory(nav)
    const screens = [home, item, note, hoarder, locked, markup, editor, settings]
    const views = screens.map((route) => view(route, () => <h1>{route.name}</h1>))
    createRoot(document.getElementById('root')!).render(<NavigationView navigator={nav} views={views} />)
  }
}

import.meta.hot?.accept()
