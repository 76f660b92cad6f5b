import { expect, test } from 'vitest'
import { isExpectedAt, missingCommand } from '../../src/agent/whole-replayer/expectation.ts'
import { isRecordedPath } from '../../src/recording/recorded-path.ts'
import { inferPattern } from '../../src/sources/shared/infer-pattern.ts'

test.each(['42', 'TASK-8782', '42-green-tea', 'KdpxTq-4Wm9', 'xQnPzRbLw', '_Hv-kNrTqB', 'Qm3_zTfKp0-LxW8vRbNdY'])(
  '%s is taken for an id',
  (id) => {
    expect(inferPattern(`/orders/${id}/edit?tab=1`)).toEqual({ pattern: '/orders/:id/edit', params: { id } })
  },
)

test.each(['new', 'signInV2', 'myAPIKeys', 'toDoList', 'B2BOrders', 'AB-Test-v2', 'zh-Hant-TW', 'iOS17Release'])(
  '%s is taken for a name',
  (name) => {
    expect(inferPattern(`/app/${name}`).pattern).toBe(`/app/${name}`)
  },
)

test.each([
  ['app/orders.KdpxTq-4Wm9', 'app/orders.:id', true],
  ['app/orders.KdpxTq-4Wm9.lines.:id', 'app/orders.:id.lines.:id2', true],
  ['app/orders.new', 'app/orders.:id', false],
  ['app/orders.KdpxTq-4Wm9', 'app/users.:id', false],
  ['app/orders.KdpxTq-4Wm9', 'app/orders.:id.edit', false],
  ['app/orders.KdpxTq-4Wm9', 'app/orders.xQnPzRbLw', false],
])('a recording that expects %s, at %s: %s', (recorded, path, isThere) => {
  expect(isRecordedPath(recorded, path)).toBe(isThere)
  const link = { type: 'openLink', url: '/' }
  const click = { type: 'click', target: { text: 'Tea' }, expect: recorded, ledTo: [{ ...link, expect: recorded }] }
  expect(isExpectedAt(path, click, [])).toBe(isThere)
  expect(missingCommand(click, [{ ...link, expect: path }], true) === undefined).toBe(isThere)
})
