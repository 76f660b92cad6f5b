// As a worker and as a service worker, it reads from and writes to the URL that it is sent.
addEventListener('message', ({ data }) => {
  for (const method of ['GET', 'POST']) fetch(`${data}-${method}`, { method }).catch(() => {})
})
