// Push and pop with no view. Each side has a home route and a page route with an id, and all but the reducer a subscriber.
import { StackActions, StackRouter } from '@react-navigation/routers'
import { createMemoryHistory, createRootRoute, createRoute, createRouter } from '@tanstack/react-router'
import { createNavigator, screen, stack, tabs } from 'navscope'
import { createMemoryRouter } from 'react-router'

const ids = (count) => Array.from({ length: count }, (_, index) => `${index}`)
const urls = (depth) => ['/', ...ids(depth - 1).map((id) => `/pages/${id}`)]

const home = screen('home', { path: '/' })
const page = screen('page', { path: '/pages/:id', start: (self) => ({ id: self.params.id }) })
const pages = (depth) => [home, ...ids(depth - 1).map((id) => page({ id }))]

function sideOf(nav) {
  let shown
  nav.subscribe((event) => {
    if (event.type === 'shown') shown = event.id
  })
  nav.push(page({ id: 'first' }))
  nav.pop()
  return {
    push: (id) => void nav.push(page({ id })),
    pop: () => void nav.pop(),
    top: () => nav.coordinator(shown).model?.id,
  }
}

export function navscope(depth) {
  const nav = createNavigator(stack('flow', { root: home, routes: [page] }))
  nav.setStack(pages(depth))
  return sideOf(nav)
}

let seasoned

/** One navigator for the whole run, so each round only adds to its age. */
export function navscopeAfter(navigations) {
  if (seasoned) return seasoned
  seasoned = navscope(1)
  for (const id of ids(navigations / 2)) {
    seasoned.push(id)
    seasoned.pop()
  }
  return seasoned
}

/** In the first of five tabs, all started, with `nodes` more in the other four. */
export function navscopeBeside(nodes) {
  const stacks = ids(5).map((id) => stack(`tab${id}`, { root: home, routes: [page] }))
  const nav = createNavigator(tabs('bar', { tabs: stacks }))
  for (const index of [1, 2, 3, 4]) {
    nav.selectTab(index)
    nav.setStack(pages(1 + nodes / 4))
  }
  nav.selectTab(0)
  return sideOf(nav)
}

export function bareReducer(depth) {
  const router = StackRouter({})
  const options = { routeNames: ['home', 'page'], routeParamList: {}, routeGetIdList: {} }
  let state = router.getInitialState(options)
  const dispatch = (action) => {
    state = router.getStateForAction(state, action, options)
  }
  const push = (id) => dispatch(StackActions.push('page', { id }))
  ids(depth - 1).forEach(push)
  return { push, pop: () => dispatch(StackActions.pop()), top: () => state.routes.at(-1).params?.id }
}

export function reactRouter(depth) {
  const router = createMemoryRouter([{ path: '/' }, { path: '/pages/:id' }], { initialEntries: urls(depth) })
  let { state } = router
  router.subscribe((next) => {
    state = next
  })
  return {
    push: (id) => router.navigate(`/pages/${id}`),
    pop: () => router.navigate(-1),
    top: () => state.matches.at(-1).params.id,
    end: () => router.dispose(),
  }
}

export async function tanstackRouter(depth) {
  const root = createRootRoute()
  const routeTree = root.addChildren(
    ['/', '/pages/$id'].map((path) => createRoute({ getParentRoute: () => root, path })),
  )
  const router = createRouter({ routeTree, history: createMemoryHistory({ initialEntries: urls(depth) }) })
  let loading
  // As its RouterProvider does.
  router.history.subscribe(() => {
    loading = router.load()
  })
  router.subscribe('onLoad', () => {})
  await router.load()
  return {
    push: (id) => router.navigate({ to: '/pages/$id', params: { id } }),
    pop() {
      router.history.back()
      return loading
    },
    top: () => router.state.matches.at(-1).params.id,
  }
}
