import { inspect } from 'navscope/inspect'
import { expect, onTestFinished, test, vi } from 'vitest'
import { pause } from '../../src/bridge/clock.ts'
import { stateOf } from '../../src/devtools/model/page-log.ts'
import { product, signedIn } from '../core/app.ts'
import { watch } from './watch.ts'

test('a change with no log entry is shown, though it comes between two reads', async () => {
  const { nav } = signedIn()
  const { panel, caughtUp } = watch(nav)
  nav.push(product({ id: '1' }))
  await caughtUp()
  // The panel tells its subscriber of one answer before it asks for the next.
  const unsubscribe = panel.subscribe(() => {
    unsubscribe()
    void panel.call('stopRecording', {})
  })
  await panel.call('noteStep', { index: 0, note: 'The price is wrong' })
  await expect.poll(() => panel.follower.status.recorder.isOn, { timeout: 20_000 }).toBe(false)

  // Having heard it all, the panel rests.
  const onChange = vi.fn()
  panel.subscribe(onChange)
  await pause(100)
  expect(onChange).not.toHaveBeenCalled()
})

test('in a preserved log, the coordinators of an earlier page are not running', async () => {
  const { panel, caughtUp } = watch(signedIn().nav)
  const earlier = await caughtUp()
  panel.follower.keepLog(true)
  onTestFinished(inspect(signedIn().nav))
  const roots = () => panel.follower.timeline.lives.filter(({ node }) => node.parentId === undefined)
  await expect.poll(() => roots().map(stateOf)).toEqual(['unloaded', 'running'])
  expect(roots()[0].page).toBe(earlier)
})

test("the next page's app is shown, though it arrives before the last page's app has gone", async () => {
  const { panel, caughtUp, stop } = watch(signedIn().nav)
  await caughtUp()
  onTestFinished(inspect(signedIn().nav, { name: 'next' }))
  await expect.poll(() => panel.follower.connection.agents).toHaveLength(2)
  expect(panel.follower.agent.info.name).not.toBe('next')
  stop()
  await expect.poll(() => panel.follower.agent?.info.name, { timeout: 20_000 }).toBe('next')
})
