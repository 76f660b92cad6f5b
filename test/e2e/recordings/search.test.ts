import { expect, test } from 'vitest'
import { pop, push, setUpProject } from './project.ts'
import { EXHAUSTIVE } from '../../tags.ts'

const project = setUpProject()
const routesIn = (file) => project.read(file).steps.map(({ route, url, type }) => route ?? url?.slice(1) ?? type)

// What each round of five steps opens, where that is not an item.
const planted = { 9: 'currency', 12: 'coupon', 15: 'clear', 21: 'coupon', 30: 'currency', 38: 'total' }
const LENGTH = 200

test(
  `${LENGTH} recorded steps with one planted fault shrink to the three that matter`,
  { ...EXHAUSTIVE, timeout: 300_000 },
  async () => {
    const { steps } = await project.record('long.json', async (user) => {
      for (let round = 0; round < LENGTH / 5; round++) {
        const id = `${round}`
        await user.issue(push('item', { id }))
        await user.issue(planted[round] ? push(planted[round]) : push('item', { id: 'other' }))
        await (round % 2 ? user.move('back', `/items/${id}`) : user.issue(pop))
        await user.issue({ type: 'selectTab', route: 'profile' })
        await user.issue({ type: 'selectTab', route: 'shop' })
      }
    })
    expect(steps).toHaveLength(LENGTH)
    expect(steps.findIndex(({ errors }) => errors)).toBe(LENGTH - 9)
    const { code, stdout } = await project.cliOnApp('shrink', 'long.json', '--out', 'short.json')
    expect([code, stdout.split('\n')[0]]).toEqual([1, `Shrank ${LENGTH} steps to 3, in short.json.`])
    expect(routesIn('short.json')).toEqual(['coupon', 'currency', 'total'])
  },
)

const detour = [
  { ...push('item', { id: '1' }), expect: 'app/shop/item' },
  { ...pop, expect: 'app/shop/home' },
]

async function shrink(name, steps) {
  project.write(`${name}.json`, JSON.stringify(steps))
  const flags = ['--out', `${name}.short.json`, '--grace', '0', '--json']
  return JSON.parse((await project.cliOnApp('shrink', `${name}.json`, ...flags)).stdout)
}

for (const { kind, steps, kept, options = {} } of [
  { kind: 'divergence', steps: [...detour, { ...push('pay'), expect: 'app/shop/pay' }], kept: ['pay'] },
  // The test of `explore` shrinks a leak as well.
  { kind: 'leak', steps: [push('clear'), push('hoarder'), pop], kept: ['hoarder', 'pop'], options: EXHAUSTIVE },
])
  test(`a ${kind} shrinks too`, options, async () => {
    expect(await shrink(kind, steps)).toMatchObject({ status: 'found', kind, steps: kept.length, stepsBefore: 3 })
    expect(routesIn(`${kind}.short.json`)).toEqual(kept)
  })

test('a clean recording is left alone', async () => {
  expect(await shrink('clean', detour)).toEqual({ version: 1, status: 'clean' })
})

test('explore finds an error that needs three steps in order and a wrong URL, and says what it covered', async () => {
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
  expect(uncovered).toEqual([{ route: 'reset', reason: expect.stringContaining('It needs params. Give it `samples`') }])
}, 300_000)
