import { command, createNavigator, effect, message, screen, stack, tabs, typed } from 'navscope'
import { replayTarget } from '../../src/bridge/replay-target.ts'
import { replay } from '../../src/recording/replay.ts'
import { connect } from '../agent/connect.ts'

export const liked = message('liked')
export const share = effect('share')
export const showBoth = command('showBoth', () => [
  { type: 'push', route: 'item', params: { id: 'a' } },
  { type: 'push', route: 'item', params: { id: 'b' } },
])

/** An app that issues commands by itself in every way that a real one does. */
export function createApp({ delay = 1 } = {}) {
  const world = { likes: 0, shares: 0, orders: 0, timers: 0, isDirty: true, asked: 0, isBroken: false }

  function later(self, act) {
    world.timers++
    setTimeout(() => {
      world.timers--
      if (!self.signal.aborted) act()
    }, delay)
  }

  const home = screen('home', { path: '/' })
  const item = screen('item', { path: '/items/:id', samples: [{ id: '1' }] })
  const data = screen('data', { params: typed() })
  const receipt = screen('receipt', { params: typed() })
  const moved = screen('moved', { start: (self) => void self.replace(item({ id: 'new' })) })
  const intro = screen('intro', { start: (self) => void self.push(item({ id: 'intro' })) })
  const pay = screen('pay', { start: (self) => later(self, () => self.push(receipt({ order: ++world.orders }))) })
  const picker = screen('picker', { as: 'sheet', result: typed() })
  const form = screen('form', {
    start(self) {
      void self.ask(picker).then((id) => id && !self.signal.aborted && self.push(item({ id })))
    },
  })
  const discard = screen('discard', { as: 'confirm', result: typed() })
  const editor = screen('editor', {
    start(self) {
      self.guardLeave(async () => {
        if (!world.isDirty) return true
        world.asked++
        return (await self.ask(discard)) === true
      })
    },
  })
  const unlock = screen('unlock', { as: 'sheet' })
  const vault = screen('vault', { enter: () => world.likes > 0 || { redirect: unlock, resume: true } })
  const reset = screen('reset', { path: '/reset/:token' })
  const fragile = screen('fragile', {
    start() {
      if (world.isBroken) throw new Error(`No price at ${Date.now()}`)
    },
  })
  const routes = [item, data, receipt, moved, intro, pay, picker, form, discard, editor, unlock, vault, reset, fragile]
  const shop = stack('shop', { root: home, routes })
  const me = stack('me', { root: screen('profile', { path: '/me' }) })
  const app = tabs('app', { tabs: [shop, me], start: (self) => void self.on(liked, () => world.likes++) })
  const nav = createNavigator(app, {
    commands: [showBoth],
    effects: [share.handle(() => world.shares++)],
    onRejected() {},
    onError() {},
  })

  async function idle() {
    do await new Promise(setImmediate)
    while (world.timers > 0)
  }
  return { nav, world, idle }
}

/** The app with an agent. `act` does what a user does: one command, and a wait for what comes of it. */
export async function inspected(options = {}) {
  const app = createApp(options)
  const { agent, connection, stop } = await connect(app.nav, options)
  const target = replayTarget(connection, agent)
  return {
    ...app,
    agent,
    target,
    stop: () => {
      stop()
      connection.close()
    },
    act: async (...commands) => {
      for (const one of commands) {
        app.nav.dispatch(one)
        await app.idle()
      }
    },
    recording: () => agent.call('getRecording', {}),
    replay: (recording, more?) => replay(Array.isArray(recording) ? { steps: recording } : recording, target, more),
  }
}

export const push = (route, params?) => ({ type: 'push', route, ...(params && { params }) })
export const pop = { type: 'pop' }
export const like = { type: 'send', name: 'liked' }
