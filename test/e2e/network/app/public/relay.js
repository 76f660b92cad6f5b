// As a worker of any kind, or in a frame, it reads and writes under the name that it is given.
function send(name) {
  for (const method of ['GET', 'POST']) fetch(`/api/${name}`, { method }).catch(() => {})
  const socket = new WebSocket(`ws://${location.host}/api/live?${name}`)
  socket.addEventListener('open', () => {
    socket.send(JSON.stringify({ type: 'cancel', from: name }))
    socket.close()
  })
}

const name = new URLSearchParams(location.search).get('as')
if (name) send(name)
else addEventListener('message', ({ data }) => send(data))
addEventListener('connect', ({ ports: [port] }) => (port.onmessage = ({ data }) => send(data)))
