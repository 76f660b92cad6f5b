import { screen, typed } from 'navscope'
import { useCoordinator } from 'navscope/react'
import { useEffect, useState } from 'react'
import { backend, Store, withModel } from './shared.ts'

// Screens whose model or coordinator leaks, and one that leaks through a store that it is right to share.

export const preview = screen('preview', { params: typed() })
export const modelCache = new Map()
export const openStores = []
export const charts = new Set()
export const consent = Promise.withResolvers()
export const cartStore = new Store()
export const byDocument = new WeakMap()
export const audited = []
export let newest
const unbundledUrl = '/unbundled.js'
const unbundled = await import(/* @vite-ignore */ unbundledUrl)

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
  awaitedPromise: withModel((model) => {
    async function load(target) {
      target.latest = await consent.promise
    }
    void load(model)
  }),
  weakMap: withModel((model) => byDocument.set(document, { model, previous: byDocument.get(document) })),
  chain: withModel((model) => (newest = Object.assign(model, { previous: newest }))),
  loggedAndKept: withModel((model) => {
    console.log(model)
    audited.push({ entry: { model } })
  }),
  moduleExport: withModel((model) => unbundled.remember(model)),
  longTimeout: withModel((model) => {
    const hideToast = () => model.rows.pop()
    setTimeout(hideToast, 3_600_000)
  }),
  endlessFetch: withModel((model) => {
    const onResponse = (response) => (model.latest = response)
    void fetch(`http://${backend}/never`).then(onResponse)
  }),
  endlessXhr: withModel((model) => {
    const request = new XMLHttpRequest()
    const onLoad = () => (model.latest = request.response)
    request.addEventListener('load', onLoad)
    request.open('GET', `http://${backend}/never?xhr`)
    request.send()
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
