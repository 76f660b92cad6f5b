// Each leaks on the line that names it, and none holds anything of its screen.

const backend = new URLSearchParams(location.search).get('backend')
const byId = (window.byId = {})
let count = 0

function poll() {
  setTimeout(() => void Promise.resolve().then(poll), 20) // poll
}

/** Two more leaks, which only `?worse` turns on: one with the signature of another, and plain data in that one's file. */
const isWorse = location.search.includes('worse')

function lengthenChain() {
  for (let link = 0; link < 2_000; link++) window.chain = { link, before: window.chain }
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
    if (isWorse) lengthenChain()
  },
  element() {
    document.body.append(document.createElement('aside')) // element
    if (isWorse) document.body.append(document.createElement('nav'))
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
