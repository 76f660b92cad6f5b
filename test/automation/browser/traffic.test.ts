import { EventEmitter } from 'node:events'
import { expect, test } from 'vitest'
import { Traffic } from '../../../src/automation/browser/traffic.ts'

test('a script whose document has been replaced is not waited for', async () => {
  const frame = {}
  const page = Object.assign(new EventEmitter(), { mainFrame: () => frame })
  const traffic = new Traffic(page)
  const request = { resourceType: () => 'script', frame: () => frame, initiator: () => ({ type: 'script' }) }
  page.emit('request', request)
  page.emit('response', { request: () => ({ isNavigationRequest: () => true }), frame: () => frame })
  expect(await traffic.settle({ info: {} }, Infinity)).toMatchObject({ isWaiting: false })
})
