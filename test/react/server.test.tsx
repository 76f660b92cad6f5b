import { createNavigator, screen, stack } from 'navscope'
import { Link, NavigationBar, NavigationView, TabBar, useCoordinator, view } from 'navscope/react'
import { renderToString } from 'react-dom/server'
import { expect, test } from 'vitest'

const home = screen('home', { path: '/' })
const note = screen('note', { path: '/notes/:id' })
const app = stack('app', { root: home, routes: [note] })

const views = [
  view(home, () => <Link to={note({ id: '1' })}>First</Link>),
  view(note, ({ params }) => <NavigationBar title={params.id} />),
]

test('a server renders the screens of a URL, with text kept as text', () => {
  const nav = createNavigator(app)
  nav.openLink('/notes/%3Cb%3E')
  nav.present(note({ id: 'over' }))
  const html = renderToString(<NavigationView navigator={nav} views={views} />)
  expect(html).toMatch(/data-route="home"[^>]* hidden="" inert=""/)
  expect(html).toContain('<a href="/notes/1">First</a>')
  expect(html).toContain('>&lt;b&gt;</h1>')
  expect(html).toMatch(/<dialog.*>over<\/h1>/)
})

test('a hook outside a view says where it belongs', () => {
  const Stray = () => useCoordinator().path
  expect(() => renderToString(<Stray />)).toThrow('must be used inside a <NavigationView>')
})

test('a tab bar with no tabs says where it belongs', () => {
  const html = renderToString(<NavigationView navigator={createNavigator(app)} views={[view(home, TabBar)]} />)
  expect(html).toContain('There are no tabs at or above app/home')
})

test('a view needs a navigator, and one view for each route', () => {
  expect(() => renderToString(<NavigationView navigator={app} views={views} />)).toThrow('createNavigator()')
  expect(() =>
    renderToString(<NavigationView navigator={createNavigator(app)} views={[...views, views[0]]} />),
  ).toThrow('"home" is in `views` twice')
})
