// Each leaks on the line that names it, and none holds anything of its screen.

const backend = new URLSearchParams(location.search).get('backend')
const byId = (window.byId = {})
let count = 0

function poll() {
  setTimeout(() => void Promise.resolve().then(poll), 20) // poll
}

export const leaking = {
  poll,
  stream() {
    new EventSource(`http://${backend}/stream`).onmessage = console.debug // stream
  },
  socket() {
    new WebSocket(`ws://${backend}`).onmessage = console.debug // socket
  },
  observer() {
    new ResizeObserver(() => count++).observe(document.body) // observer
  },
  element() {
    document.body.append(document.createElement('aside')) // element
  },
  dictionary() {
    byId[`visit ${count++}`] = 'seen' // dictionary
  },
  besideListener() {
    addEventListener('online', () => count++) // besideListener
  },
  onLeaving(self) {
    self.signal.addEventListener('abort', () => addEventListener('offline', () => count++)) // onLeaving
  },
}
