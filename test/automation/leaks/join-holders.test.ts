import { expect, test } from 'vitest'
import { joinHolders } from '../../../src/automation/leaks/join-holders.ts'

const at = (place) => ({ url: place.split(':')[0], line: Number(place.split(':')[1]), mapped: true })
const holder = (route, cause, place, more) => ({ route, cause, location: at(place), nodes: [{ route }], ...more })
const growth = (route, cause, place, more) => ({
  route,
  cause,
  causes: [cause],
  origin: at(place),
  finished: [route],
  ...more,
})

/** For each holder, the index of the growth that it is reported with, or -1. */
function join(holders, growing) {
  const joined = joinHolders(holders, growing)
  return holders.map((one) => growing.indexOf(joined.get(one)))
}

test("a holder joins what grows at its own route, though another route's is written nearer", () => {
  const holders = [holder('prices', 'subscription', 'views:91'), holder('rows', 'detached-dom', 'views:8')]
  const growing = [growth('prices', 'list', 'store:14'), growth('rows', 'list', 'views:110', { finished: ['prices'] })]
  expect(join(holders, growing)).toEqual([0, 1])
})

test('a holder does not join what grew while its route was never left', () => {
  expect(join([holder('debug', 'variable', 'views:10')], [growth('rows', 'list', 'views:12')])).toEqual([-1])
})

test("a layout's holder joins what grows nearby at a screen inside it", () => {
  const finished = ['orders', 'account']
  const growing = ['layout:90', 'layout:12'].map((place) => growth('orders', 'listener', place, { finished }))
  expect(join([holder('account', 'listener', 'layout:10')], growing)).toEqual([1])
  expect(join([holder('account', 'listener', 'layout:10')], growing.slice(0, 1))).toEqual([-1])
})

test('of two own holders at one route, only the better match joins its growth', () => {
  const holders = [holder('rows', 'promise', 'views:50'), holder('rows', 'list', 'views:8')]
  expect(join(holders, [growth('rows', 'list', 'views:12')])).toEqual([-1, 0])
  expect(join(holders, [growth('rows', 'list', 'views:12'), growth('rows', 'list', 'store:14')])).toEqual([1, 0])
})

test('a listener joins the growth of listeners before that of nearer data', () => {
  const growing = [growth('rows', 'data', 'views:11'), growth('rows', 'listener', 'hooks:4')]
  expect(join([holder('rows', 'listener', 'views:10')], growing)).toEqual([1])
})

test("all the holders of a library's object, or of a root, join it", () => {
  const library = { name: 'chart.js' }
  const inLibrary = ['listener', 'cache'].map((cause) => holder('chart', cause, 'chart.js:1', { library }))
  const growing = [growth('chart', 'listener', 'views:5'), growth('chart', 'listener', 'views:12', { library })]
  expect(join(inLibrary, growing)).toEqual([1, 1])
  const inRoot = ['views:3', 'views:9'].map((place) => holder('map', 'component', place))
  expect(join(inRoot, [growth('map', 'root', 'views:20')])).toEqual([0, 0])
})

test('what is only kept takes no holder with it', () => {
  expect(join([holder('rows', 'list', 'views:8')], [growth('rows', 'list', 'views:9', { isKept: true })])).toEqual([-1])
})
