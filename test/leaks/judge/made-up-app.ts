import { judge } from '../../../src/leaks/judge/judge.ts'

export const originAt = (file, line = 1) => ({ url: file, file, line, column: 1, mapped: true, within: 'Screen' })

/**
 * Gives the judge what it asks for of a made-up app, until it has a verdict. Each of `things` is made by the repeats of its
 * `route` for which `when` holds, or by those that leave `after`. It keeps its last `most`, and `heldBy` frees it.
 */
export function verdictOn(
  routes,
  things,
  { holders = [], facts = {}, limit = Infinity, setsTimeouts = false, ...more } = {},
) {
  const growth = {
    scenarios: routes.map((name) => ({ name, route: name, kind: 'visit', ...facts })),
    repeats: [],
    remains: [],
    screens: [],
    startedIn: new Map(),
    alive: new Set(),
    bytes: {},
    buffers: {},
    entriesFrom: 0,
    gracedBefore: 0,
    released: [],
    users: new Map(),
    measured: routes,
  }
  const made = new Map(things.map((thing) => [thing, []]))
  const requests = []
  let survival, showing

  function repeat(scenario, isAlone) {
    const number = growth.repeats.length
    const nth = growth.repeats.filter((one) => one.scenario === scenario).length
    const left = isAlone ? scenario : showing
    growth.repeats.push({
      number,
      scenario,
      isAlone,
      left: isAlone ? undefined : left,
      isNewId: nth < (facts.ids ?? 0),
    })
    growth.startedIn.set(number, number)
    if (setsTimeouts) growth.withTimeouts = new Set(growth.withTimeouts).add(number)
    for (const [{ route, after, when = () => true }, repeats] of made)
      if ((route === scenario || (after && after === left)) && when(nth)) repeats.push(number)
    showing = isAlone ? undefined : scenario
  }

  function gather() {
    const isReleased = (key, letsGo = true) =>
      growth.released.some(({ growing: { remains } }) => remains.key === key && (letsGo || !remains.keeper))
    const left = things.filter(
      ({ key, heldBy, kind, letsGo = kind !== 'data' }) => !isReleased(key, letsGo) && !isReleased(heldBy),
    )
    const partOf = (thing) => {
      const { kind, amount = 1, most = Infinity, endsByItself, part } = thing
      const repeats = made
        .get(thing)
        .slice(-most)
        .filter((number) => !endsByItself || number >= growth.gracedBefore)
      const byRepeat = Object.fromEntries(repeats.map((number) => [number, amount]))
      const sites = kind === 'data' ? [{ place: thing.key, declaration: `${thing.key}#Screen`, byRepeat }] : undefined
      return {
        kind,
        what: kind === 'screen' ? thing.route : 'array',
        byRepeat,
        tallies: [things.indexOf(thing)],
        sites,
        ...part,
      }
    }
    growth.screens = left.filter(({ kind }) => kind === 'screen').map(partOf)
    growth.remains = left
      .filter(({ kind }) => kind !== 'screen')
      .map((thing) => ({ key: thing.key, origin: originAt(thing.key), parts: [partOf(thing)], ...thing.remains }))
  }

  for (;;) {
    const { verdict, request, undecided } = judge({ growth, survival, ...more })
    if (!request || growth.repeats.length >= limit)
      return { ...verdict, undecided, requests, repeats: growth.repeats.length }
    requests.push(request.type)
    if (request.type === 'wait') growth.gracedBefore = request.repeat + 1
    if (request.type === 'explain') survival = { leaks: holders, kept: [], excused: [], doubts: [], judged: new Map() }
    if (request.type === 'release') growth.released.push({ growing: request.growing, bytes: {}, outsideHeap: {} })
    if (request.type === 'find-user') growth.users.set(request.growing.remains.key, originAt('user.jsx'))
    for (let round = 0; request.wanted?.some(({ times }) => times > round); round++)
      for (const { scenario, times, isAlone } of request.wanted) if (times > round) repeat(scenario, isAlone)
    gather()
  }
}

/** A holder of the screens that these repeats started. `tallies` are the indexes of the things on its path. */
export const holderOf = (route, repeats, { tallies, ...more } = {}) => ({
  signature: `variable:${route}.ts#held`,
  cause: 'variable',
  summary: 'held by the variable `held`',
  hint: 'Clear it.',
  pending: false,
  location: originAt(`${route}.ts`),
  path: [],
  route,
  count: repeats.length,
  nodes: repeats.map((nodeId) => ({ nodeId, route, path: route, survivors: [{ kind: 'component' }], tallies })),
  ...more,
})
