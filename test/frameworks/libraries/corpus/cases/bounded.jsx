// Own code holds an element of each: only the latest of one, and every one of the other.
let last
const all = []
window.peek = () => [last, all]

function keepLast(node) {
  if (node) last = node
}

function keepAll(node) {
  if (node) all.push(node) // LEAK
}

export const Held = () => <p ref={keepLast}>Last</p>
export const Leaky = () => <p ref={keepAll}>All</p>
