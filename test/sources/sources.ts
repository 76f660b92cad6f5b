/**
 * The sources that the contract holds for, each with the same app on it. `path` gives the active path of a screen,
 * `route` its route's name, and `has` says which features its router has at all.
 */
export const SOURCES = [
  source('navigator', 'app', { has: ['blockers', 'loaders', 'stack'] }),
  source('react-router', 'app/root', {
    names: { home: 'index', reset: 'reset.:token' },
    has: ['blockers', 'loaders', 'failures'],
  }),
  source('declarative', 'app/layout', { names: { home: 'index', product: 'products.:id', reset: 'reset.:token' } }),
  source('tanstack-router', 'app/_shop', {
    names: { home: 'index', product: 'products.$id', reset: 'reset.$token' },
    prefix: '_shop.',
    has: ['blockers', 'loaders', 'failures', 'cache'],
  }),
  source('react-navigation', 'app/shop', { has: ['blockers', 'stack'], urlBase: '/react-navigation' }),
]

export const ADAPTERS = SOURCES.slice(1)

export const having = (feature) => SOURCES.filter(({ has }) => has.includes(feature))
export const named = (...names) => SOURCES.filter(({ name }) => names.includes(name))

export function source(name, around, { names = {}, prefix = '', has = [] as string[], urlBase = '', ...more }) {
  const route = (screen) => prefix + (names[screen] ?? screen)
  const survivor = { kind: 'component', name: 'Ticker' }
  return { name, has, urlBase, route, path: (screen) => `${around}/${route(screen)}`, survivor, ...more }
}
