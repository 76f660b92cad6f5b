import { withFirstPart } from '../reducer/build.ts'
import { uncover, withoutModal } from '../reducer/draft.ts'
import { serves } from '../reducer/navigate.ts'
import { restoreRun } from '../reducer/restore.ts'
import { declarer, type Declare, type StackOptions } from '../routes/route.ts'

/** Declares a stack: a root screen, and the screens that are pushed on it. */
export const stack: Declare<StackOptions> = /* @__PURE__ */ declarer('stack', {
  partsOf: ({ root }) => [[root]],

  fill: withFirstPart,

  reach({ way, isPart, beside, fits, make, enter }, node) {
    const { children } = node
    const index = children.findLastIndex(fits)
    // Do not pop to this screen if the next route towards the destination is already open above it: the pop would
    // finish that route's node.
    if (beside && index >= 0 && children.slice(index).some(serves(way, beside))) return withoutModal(node)
    const below = index >= 0 ? children.slice(0, index) : isPart ? [] : children.with(-1, uncover(children.at(-1)!))
    return { ...withoutModal(node), children: [...below, enter(children[index] ?? make(isPart ? 'root' : 'push'))] }
  },

  restore: (at, node, _, children) =>
    restoreRun(at, node, children, (index) => [index ? 'push' : 'root', node.children[index]]),

  without: (_, node, child) => ({ ...node, children: node.children.slice(0, node.children.lastIndexOf(child)) }),
})
