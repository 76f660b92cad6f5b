const backend = new URLSearchParams(location.search).get('backend')

const worker = new Worker('/relay.js')
const registered = navigator.serviceWorker.register('/relay.js')

function send(path, method = 'GET', body?) {
  fetch(`http://${backend}/${path}`, { method, body }).catch(() => {})
}

function control(label, onOpen) {
  const button = Object.assign(document.createElement('button'), { textContent: label, ariaHasPopup: 'menu' })
  button.addEventListener('click', onOpen)
  return button
}

/** Its menus leak, read and write as they open. */
export function menu({ signal }) {
  const bar = document.createElement('nav')
  bar.append(
    control('Filter', () => addEventListener('scroll', () => {})), // menu
    control('Inbox', () => {
      send('read')
      send('query', 'POST', JSON.stringify({ query: '{ inbox }' }))
      send('mutation', 'POST', JSON.stringify({ query: 'mutation { markRead }' }))
      setTimeout(() => send('late', 'POST'), 30)
      worker.postMessage(`http://${backend}/worker`)
      void registered.then(({ active }) => active?.postMessage(`http://${backend}/service`))
      navigator.sendBeacon(`http://${backend}/beacon`)
    }),
    control('Delete account', () => send('risky')),
  )
  document.body.append(bar)
  signal.addEventListener('abort', () => bar.remove())
}
