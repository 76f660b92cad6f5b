import { onTestFinished, vi } from 'vitest'
import { inspect } from 'navscope/inspect'
import { globalTransport } from '../../src/bridge/transport.ts'
import { Panel } from '../../src/devtools/model/panel.ts'

/** The panel's model on a real navigator. `caughtUp` resolves once it has every command so far. */
export function watch(nav) {
  const stop = inspect(nav)
  onTestFinished(stop)
  const panel = new Panel({ transport: globalTransport(), collect: async () => {} })
  onTestFinished(() => panel.follower.connection.close())
  async function caughtUp() {
    await vi.waitFor(
      async () => {
        const { entries } = await panel.call('read', { after: panel.follower.page!.lastSeq })
        if (entries.length) throw new Error('The panel is behind.')
      },
      { timeout: 20_000, interval: 2 },
    )
    return panel.follower.page!
  }
  return { panel, caughtUp, stop }
}
