import { expect, test } from 'vitest'
import { pop, push, setUpProject } from './project.ts'

const project = setUpProject()
const routesIn = (file) => project.read(file).steps.map(({ route, url, type }) => route ?? url?.slice(1) ?? type)

test('200 recorded steps with one planted fault shrink to the three that matter', async () => {
  const planted = { 9: 'currency', 12: 'coupon', 15: 'clear', 21: 'coupon', 30: 'currency', 38: 'total' }
  const { steps } = await project.record('long.json', async (user) => {
    for (let round = 0; round < 40; round++) {
      const id = `${round}`
      await user.issue(push('item', { id }))
      await user.issue(planted[round] ? push(planted[round]) : push('item', { id: 'other' }))
      await (round % 2 ? user.move('back', `/items/${id}`) : user.issue(pop))
      await user.issue({ type: 'selectTab', route: 'profile' })
      await user.issue({ type: 'selectTab', route: 'shop' })
    }
  })
  expect(steps).toHaveLength(200)
  expect(steps.findIndex(({ errors }) => errors)).toBe(191)
  const { code, stdout } = await project.cliOnApp('shrink', 'long.json', '--out', 'short.json')
  expect([code, stdout.split('\n')[0]]).toEqual([1, 'Shrank 200 steps to 3, in short.json.'])
  expect(routesIn('short.json')).toEqual(['coupon', 'currency', 'total'])
}, 300_000)

test('a divergence and a leak shrink too, and a clean recording is left alone', async () => {
  const detour = [
    { ...push('item', { id: '1' }), expect: 'app/shop/item' },
    { ...pop, expect: 'app/shop/home' },
  ]
  const shrink = async (name, steps) => {
    project.write(`${name}.json`, JSON.stringify(steps))
    const flags = ['--out', `${name}.short.json`, '--grace', '0', '--json']
    return JSON.parse((await project.cliOnApp('shrink', `${name}.json`, ...flags)).stdout)
  }
  expect(await shrink('wrong', [...detour, { ...push('pay'), expect: 'app/shop/pay' }])).toMatchObject({
    failure: { kind: 'divergence' },
  })
  expect(routesIn('wrong.short.json')).toEqual(['pay'])
  expect(await shrink('leaky', [push('clear'), push('hoarder'), pop])).toMatchObject({ failure: { kind: 'leak' } })
  expect(routesIn('leaky.short.json')).toEqual(['hoarder', 'pop'])
  expect(await shrink('clean', detour)).toEqual({ version: 1, status: 'clean' })
}, 300_000)

test('explore finds an error that needs three steps in order, a leak and a wrong URL, and says what it covered', async () => {
  const flags = ['--seed', '2', '--steps', '50', '--skip', 'profile,pay,editor,item', '--grace', '0', '--json']
  const { code, stdout } = await project.cliOnApp('explore', ...flags)
  const { findings, covered, uncovered } = JSON.parse(stdout)
  const found = Object.fromEntries(findings.map(({ kind, file }) => [kind, routesIn(file)]))
  expect([code, findings.length]).toEqual([1, 3])
  expect(found).toEqual({
    'page-error': ['coupon', 'currency', 'total'],
    'url-mismatch': ['crooked'],
    leak: ['hoarder', 'browserBack'],
  })
  expect(covered.join(' ')).toBe('app shop home coupon currency clear total crooked hoarder')
  expect(uncovered).toEqual([{ route: 'reset', reason: 'It needs params. Declare `samples` on the route.' }])
}, 300_000)
