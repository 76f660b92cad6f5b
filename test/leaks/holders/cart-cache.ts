// A planted leak in a module of its own. The number before it puts Node 20's variable names out of step.
let visits = 0
const keyOf = () => `cart ${visits++}`
const cartCache = new Map()

export function remember(model) {
  cartCache.set(keyOf(), model)
}
