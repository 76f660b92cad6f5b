// Each leaves something behind, which does not grow.

const [recent, once] = (window.kept = [[], new Map()])
const rows = () => Array.from({ length: 2_000 }, (_, index) => ({ index }))
const onOnline = () => {}
let shared

export const clean = {
  lastThree() {
    if (recent.push(rows()) > 3) recent.shift()
  },
  fillsOnce() {
    if (!once.has('rows')) once.set('rows', rows())
  },
  toast() {
    const toast = document.body.appendChild(document.createElement('output'))
    setTimeout(() => toast.remove(), 500)
  },
  sameListener: () => addEventListener('online', onOnline),
  sharedInterval() {
    clearInterval(shared)
    shared = setInterval(onOnline, 1_000)
  },
  endedLoop({ signal }) {
    const turn = () => signal.aborted || setTimeout(turn, 5)
    turn()
  },
  withSignal: ({ signal }) => addEventListener('online', () => {}, { signal }),
}
