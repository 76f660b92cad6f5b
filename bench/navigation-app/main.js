import * as rendered from './rendered.jsx'
import * as unrendered from './unrendered.js'

/*
 * A side takes a size, and gives `push(id)`, `pop()`, and `top()`, which tells the id in front. Any may be async.
 * The driver calls `prepare`, and times only `run`.
 */

const SIDES = { ...unrendered, ...rendered }
let side

window.prepare = async (name, size) => {
  side?.end?.()
  side = await SIDES[name](size)
  const before = side.top()
  await side.push('check')
  const pushed = side.top()
  await side.pop()
  if (pushed !== 'check' || side.top() !== before) throw new Error(`${name} did not push and pop.`)
}

window.run = async (pairs) => {
  for (let pair = 0; pair < pairs; pair++) {
    // To await a side that is done already would be a large part of its time.
    const pushing = side.push(`top${pair}`)
    if (pushing) await pushing
    const popping = side.pop()
    if (popping) await popping
  }
}
