import { expect, test } from 'vitest'
import { NavigationLog } from '../../src/findings/navigation-log.ts'

const at = (line) => ({ kind: 'call', location: { file: 'app.tsx', line } })
const hop = (url, issuer = at(1), more = {}) => ({ url, route: url.split('?')[0], issuer, ...more })
const click = (url, more?) => ({ by: 'user', pushes: true, hops: [hop(url, { kind: 'link' })], ...more })
const push = (url, line, more?) => ({ by: 'app', pushes: true, hops: [hop(url, at(line))], ...more })
const replace = (url, line, more?) => push(url, line, { pushes: false, ...more })
const back = (url) => ({ by: 'history', move: 'back', hops: [hop(url, { kind: 'browser' })] })
const key = (url, more?) => push(url, 7, { by: 'user', isTyping: true, ...more })

/** Each finding as `kind:line`. A command of the user's follows a press, and `after` is the pause before a command. */
function findingsOf(commands) {
  const log = new NavigationLog()
  let [time, presses] = [0, 0]
  return commands.flatMap(({ after = 10, ...command }) => {
    time += after
    presses += Number(command.by === 'user')
    const whole = { status: 'applied', remounts: [], startedAt: time, endedAt: time, presses, ...command }
    return log.add(whole).findings.map(({ kind, origin }) => `${kind}:${origin.location?.line}`)
  })
}

const turns = (count) => Array.from({ length: count }, (_, turn) => replace(turn % 2 ? '/a' : '/b', 2 + (turn % 2)))
const layout = (facts) => ({ remounts: [{ layout: 'Frame', origin: at(9), hasOwnState: true, ...facts }] })

test.each([
  ['a loop is reported once, however long it runs', [click('/a'), ...turns(500)], ['redirect-loop:2']],
  ['a sign-in may pass an address twice', [click('/a'), ...turns(4)], []],
  [
    'a call that keeps a state in the query is no loop',
    [click('/a'), ...turns(20).map((_, n) => replace(`/a?n=${n}`, 2))],
    [],
  ],
  ['a screen that pushes traps Back', [click('/a'), push('/b', 3), back('/a'), push('/b', 3)], ['back-trap:3']],
  [
    'so does one that pushes late',
    [click('/a'), push('/b', 3), back('/a'), push('/b', 3, { after: 5_000 })],
    ['back-trap:3'],
  ],
  ['a user who goes on after Back is not trapped', [click('/a'), click('/b'), back('/a'), click('/b')], []],
  ['a redirect that replaces is no trap', [click('/a'), click('/b'), back('/a'), replace('/login', 3)], []],
  ['one click that pushes twice', [click('/a'), push('/a', 4)], ['duplicate-entry:4']],
  ['two clicks on one link are the user’s own', [click('/a'), click('/a')], []],
  ['a repeated effect', [click('/a'), push('/b', 4), push('/b', 4, { isRepeatedEffect: true })], []],
  ['an entry for each key', [key('/s?q=a'), key('/s?q=ab'), key('/s?q=abc')], ['duplicate-entry:7']],
  ['keys that replace', ['a', 'ab', 'abc'].map((q) => key(`/s?q=${q}`, { pushes: false })), []],
  [
    'a late call of a screen that was left',
    [click('/a'), click('/b'), push('/c', 5, { isOfLeftScreen: true })],
    ['overridden:5'],
  ],
  ['a late call that leads where the user is', [click('/b'), replace('/b', 5, { isOfLeftScreen: true })], []],
  ['a layout with a menu', [click('/a', layout({ hasNavigation: true }))], ['remount:9']],
  ['a card that two screens share', [click('/a', layout({}))], []],
  [
    'a layout of a param that has no state',
    [click('/a', layout({ isRouteLayout: true, isByParam: true, hasOwnState: false }))],
    [],
  ],
  ['a load of an own route', [click('/a', { bypassesRouter: true, hops: [hop('/a', at(6))] })], ['full-load:6']],
  [
    'a load that the server sends on',
    [click('/a', { bypassesRouter: true, hops: [hop('/a'), hop('/b', { kind: 'server' })] })],
    [],
  ],
  [
    'a load that signs out',
    [click('/', { bypassesRouter: true, hops: [hop('/', { ...at(6), label: 'Sign out' })] })],
    [],
  ],
  ['a call to no route', [click('/x', { hops: [hop('/x', at(8), { isUnmatched: true })] })], ['no-match:8']],
  [
    'an address that the user typed',
    [click('/x', { hops: [hop('/x', { kind: 'browser' }, { isUnmatched: true })] })],
    [],
  ],
  ['a call to the page for "not found"', [click('/404', { hops: [hop('/404', at(8), { isUnmatched: true })] })], []],
])('%s', (_name, commands, expected) => {
  expect(findingsOf(commands)).toEqual(expected)
})
