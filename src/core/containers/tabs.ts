import { uncover, withChild, withoutModal } from '../reducer/draft.ts'
import { restoreTabs } from '../reducer/restore-tabs.ts'
import { declaredTabs, firstSelectable, withTabs } from '../reducer/tab-list.ts'
import { insertTab, removeTab, selectTab, setTabs } from '../reducer/tabs.ts'
import { reject } from '../commands/rejection.ts'
import { NO_PARAMS } from '../routes/params.ts'
import { declarer, type Declare, type TabsOptions } from '../routes/route.ts'
import { childWithId, frontChild } from '../tree/tree.ts'
import { sameValue } from '../values/values.ts'
import { noteTabs } from './declared.ts'
import { saveTabs } from './save-tabs.ts'

const declare = /* @__PURE__ */ declarer<TabsOptions>('tabs', {
  partsOf: (options) => (options.tabs?.length ? options.tabs.map((ref) => [ref]) : [[undefined]]),

  check({ name, options, parts, routes }) {
    for (const tab of Object.keys(options.actions ?? {})) {
      if (![...parts.map((part) => part.route), ...routes].includes(tab))
        reject('bad-command', `"${name}" has an action for "${tab}", but no such tab.`)
    }
  },

  fill(draft, node, goal) {
    const declared = declaredTabs(draft, node, goal)
    return withTabs(draft, { ...node, children: [] }, declared, firstSelectable(draft, node, declared), goal)
  },

  reach({ way, route, address, isPart, fits, enter }, node) {
    const tab = { route, params: address.params ?? NO_PARAMS }
    let wanted = node.tabs!
    let index = wanted.findIndex((other) => {
      const started = childWithId(node, other.id)
      return started ? fits(started) : other.route === route && sameValue(other.params, tab.params)
    })
    if (index < 0) {
      // A declared tab has one position in the bar, whatever its params. Any other route gets a tab for each set of
      // params.
      const place = isPart ? wanted.findIndex((other) => other.route === route) : -1
      index = place < 0 ? wanted.length : place
      wanted = wanted.toSpliced(index, 1, tab)
    }
    // Dismiss the modals of the tab that is being left. Otherwise they would stay open in the hidden tab, and any `ask`
    // for their result would keep waiting.
    const bare = index === node.selected ? withoutModal(node) : uncover(node)
    const next = withTabs(way.draft, bare, wanted, index, way.goal.params)
    return withChild(next, frontChild(next)!, enter(frontChild(next)!))
  },

  save: saveTabs,

  restore: restoreTabs,

  reducers: { selectTab, insertTab, removeTab, setTabs },
})

/** Declares a tabs container. Each tab starts when it is first shown, and then keeps its state. */
export const tabs: Declare<TabsOptions> = (name, ...options) => {
  noteTabs()
  return declare(name, ...options)
}
