import { createNavigator, screen, stack } from 'navscope'
import { expect, test } from 'vitest'
import { explore } from '../../../src/automation/explore/explore.ts'
import { HeldWrites } from '../../../src/automation/network/held-writes.ts'
import { replayTarget } from '../../../src/bridge/replay-target.ts'
import { Tracer } from '../../../src/causes/tracer.ts'
import { connect } from '../../agent/connect.ts'

test('a screen that lets nobody leave ends the walk, and the next one starts afresh', async () => {
  const trap = screen('trap', { start: (self) => void self.guardLeave(() => false) })
  const app = {
    loads: 0,
    writes: new HeldWrites(),
    tracer: new Tracer({ list: async () => [], read: async () => undefined }),
    page: { evaluate: async () => [] },
    settle: async () => {},
    async startAfresh() {
      const nav = createNavigator(stack('app', { root: screen('home'), routes: [trap] }), { onRejected() {} })
      const { agent, connection } = await connect(nav)
      Object.assign(app, { agent, connection, target: replayTarget(connection, agent), loads: app.loads + 1 })
    },
  }
  await app.startAfresh()
  expect(await explore(app, { seed: 1, steps: 100, leaks: false })).toMatchObject({ steps: 100, findings: [] })
  expect(app.loads).toBeGreaterThan(1)
})
