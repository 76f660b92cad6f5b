import { dependency } from 'navscope'

/** Large enough that a tool which goes by size sees it. */
export class ScreenModel {
  rows = Array.from({ length: 1_000 }, (_, index) => ({ index }))
  latest = null
}

export class Store {
  subscribers = new Set()
  value = 0

  subscribe = (subscriber) => {
    this.subscribers.add(subscriber)
    return () => this.subscribers.delete(subscriber)
  }

  set(value) {
    this.value = value
    for (const subscriber of this.subscribers) subscriber(value)
  }
}

export const session = dependency('session')

/** The settings in the first URL. `backend` is a server that takes WebSockets, and answers `/slow` late. */
export const settings = new URLSearchParams(location.search)
export const backend = settings.get('backend') ?? location.host

/** A case whose `start` makes a model, and does something with it. */
export function withModel(prepare) {
  return {
    start(self) {
      const model = new ScreenModel()
      prepare(model, self)
      return model
    },
  }
}
