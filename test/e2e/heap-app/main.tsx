import { StrictMode, useImperativeHandle, useRef } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { findRendered } from '../../../src/leaks/watch/react-components.ts'
import { createWatcher } from '../../../src/leaks/watch/watcher.ts'
import { describeModule, lookAlikes, ParentModel, pendingWork, plantedLeaks } from './planted-leaks.tsx'

// The least of a navigator: one screen at a time under a parent that keeps running.

const screens = {
  ...plantedLeaks,
  ...pendingWork,
  ...lookAlikes,
  handled: { View: () => <button /> },
  clean: { start: () => ({}), View: () => <p /> },
}
const watcher = createWatcher()
const root = createRoot(document.getElementById('root'))
const tree = { children: [] }
const frame = { current: null }
const unbundledUrl = '/unbundled.js'
const host = {
  unbundled: await import(/* @vite-ignore */ unbundledUrl),
  frame: { remember: (model) => frame.current(model) },
  backend: new URLSearchParams(location.search).get('backend'),
  parent: new ParentModel(),
  startSibling: (params) => tree.children.push({ id: 0, route: 'sibling', params }),
}
let nodeId = 1
watcher.watch(nodeId, host.parent, { kind: 'model' })

function Frame({ ref, children }) {
  const visited = useRef([])
  useImperativeHandle(ref, () => (model) => visited.current.push(model), [])
  return children
}

const render = (content) =>
  flushSync(() =>
    root.render(
      <StrictMode>
        <Frame ref={frame}>{content}</Frame>
      </StrictMode>,
    ),
  )

function open(route) {
  const { start, View } = screens[route]
  watcher.watch(++nodeId, start?.(host), { kind: 'model' })
  render(<section key={nodeId}>{View && <View />}</section>)
}

function close(route) {
  const element = document.querySelector('section')
  watcher.finish(nodeId, { route, path: `app/${route}`, commandSeq: nodeId })
  watcher.watch(nodeId, element, { kind: 'element' })
  for (const { fiber, name } of findRendered(element).components)
    watcher.watch(nodeId, fiber, { kind: 'component', name })
  for (let renders = 0; renders < 3; renders++) render(null)
  screens[route].after?.()
}

render(null)
Object.assign(window, { app: { watcher, open, close, describeModule, tree } })
