import { screen, typed } from 'navscope'
import { useCoordinator } from 'navscope/react'
import { useEffect, useState } from 'react'
import { Store, withModel } from './shared.ts'

// Screens whose model or coordinator leaks, and one that leaks through a store that it is right to share.

export const preview = screen('preview', { params: typed() })
export const modelCache = new Map()
export const openStores = []
export const charts = new Set()
export const consent = Promise.withResolvers()
export const cartStore = new Store()

/** The model of the stack that every case is pushed on. */
export class FlowModel {
  lastChild = null
}

/** The app mirrors the stack in a list of its own, but knows of only two ways for a screen to go. */
export function mirrorStack(nav) {
  let command
  nav.subscribe((event) => {
    if (event.type === 'command') command = event.command.type
    const isPopped = event.type === 'finished' && (command === 'pop' || command === 'back')
    if (isPopped && event.route === 'ownList') openStores.pop()
  })
}

function Wizard() {
  const self = useCoordinator()
  return <button onClick={() => self.popToRoot()}>Done</button>
}

function Cart({ model }) {
  const [total, setTotal] = useState(0)
  useEffect(() => {
    const onTotal = (value) => setTotal(value)
    model.subscribe(onTotal)
  }, [model])
  return <p>{total}</p>
}

export const leakingModels = {
  cache: withModel((model, self) => modelCache.set(self.id, model)),
  promise: withModel((model) => {
    const onConsent = (answer) => (model.latest = answer)
    void consent.promise.then(onConsent)
  }),
  timeoutLoop: withModel((model) => {
    const refresh = () => {
      model.latest = Date.now()
      setTimeout(refresh, 300)
    }
    refresh()
  }),
  parentModel: withModel((model, self) => (self.parent.model.lastChild = model)),
  params: withModel((model, self) => self.insertTab(preview({ draft: model }), { select: false })),
  ownList: { ...withModel((model) => openStores.push(model)), View: Wizard },
  global: withModel((model) => (window.debugModel = model)),
  watched: { start: (self) => void charts.add(self.watch(document.createElement('canvas'), 'chart')) },
  coordinator: {
    start(self) {
      const onSignOut = () => self.popToRoot()
      addEventListener('storage', onSignOut)
    },
  },
  sharedStoreSubscription: { start: () => cartStore, View: Cart },
}
