import { withFirstPart } from '../reducer/build.ts'
import { withoutModal } from '../reducer/draft.ts'
import { restoreRun } from '../reducer/restore.ts'
import { switchTo } from '../reducer/switcher.ts'
import { declarer, type Declare, type SwitcherOptions } from '../routes/route.ts'
import { noteSwitcher } from './declared.ts'

const declare = /* @__PURE__ */ declarer<SwitcherOptions>('switcher', {
  partsOf: ({ initial }) => [[initial]],

  fill: withFirstPart,

  reach: ({ fits, make, enter }, node) => ({
    ...withoutModal(node),
    children: [enter(node.children.find(fits) ?? make('root'))],
  }),

  restore: (at, node, _, children) => restoreRun(at, node, children.slice(0, 1), () => ['root', node.children[0]]),

  reducers: { switchTo },
})

/** Declares a switcher, which holds one subtree at a time. Switching to a new subtree finishes the old subtree. */
export const switcher: Declare<SwitcherOptions> = (name, ...options) => {
  noteSwitcher()
  return declare(name, ...options)
}
