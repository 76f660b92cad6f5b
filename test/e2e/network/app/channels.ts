const post = (name, init = {}) => fetch(`/api/${name}`, { method: 'POST', ...init }).catch(() => {})

// These run from the first load on.
const socket = new WebSocket(`ws://${location.host}/api/live`)
const send = socket.send.bind(socket)
const worker = new Worker('/relay.js')
const shared = new SharedWorker('/relay.js')
if (!sessionStorage.noServiceWorker) void navigator.serviceWorker.register('/relay.js')

export const tell = (message) => socket.readyState === WebSocket.OPEN && send(JSON.stringify(message))

function add(box, tag, fields) {
  return box.appendChild(Object.assign(document.createElement(tag), fields))
}

let newShared
const flush = () => (navigator.sendBeacon('/api/pagehide'), post('pagehide-fetch', { keepalive: true }))

/** Writes in each way that a page has. */
export function writeByEveryChannel(box) {
  void post('fetch')
  void post('delete', { method: 'DELETE' })
  void post('action', { body: '[]' })
  void post('keepalive', { keepalive: true })
  const xhr = new XMLHttpRequest()
  xhr.open('POST', '/api/xhr')
  xhr.send()
  navigator.sendBeacon('/api/beacon')
  tell({ type: 'cancel', from: 'page' })
  worker.postMessage('worker')
  shared.port.postMessage('shared-worker')
  void navigator.serviceWorker.getRegistration().then((one) => one?.active?.postMessage('service-worker'))
  const fresh = new Worker('/relay.js?as=new-worker')
  newShared ??= new SharedWorker('/relay.js?as=new-shared-worker')
  add(box, 'iframe', { src: '/frame.html?as=frame' })
  add(box, 'iframe', { src: `http://localhost:${location.port}/frame.html?as=other-site` })
  add(box, 'iframe', { name: 'sink' })
  add(box, 'form', { method: 'post', action: '/api/form-in-frame', target: 'sink' }).submit()
  add(box, 'form', { method: 'post', action: '/api/form-in-tab', target: '_blank' }).requestSubmit()
  add(box, 'form', { method: 'post', action: '/api/form' }).requestSubmit()
  window.open('/frame.html?as=popup')
  setTimeout(post, 1_500, 'late')
  addEventListener('pagehide', flush)
  return () => (fresh.terminate(), box.replaceChildren())
}

/** Reads in the ways that only a replay must stop. */
export function readByEveryChannel(box) {
  void fetch('/v1/packages/chart.js').catch(() => {})
  add(box, 'a', { href: '/api/export', download: 'orders.csv' }).click()
  Object.assign(document.createElement('a'), { href: '/api/export-detached', download: '' }).click()
  new EventSource('/api/events').addEventListener('error', ({ target }) => target.close())
}
