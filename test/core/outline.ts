/**
 * A whole tree on one line: `shop[catalog product:1+sheet(pickAddress)]`. `*` marks the selected tab or column, and
 * `-` a tab that has not started.
 */
export function outline(node): string {
  const mark = (index) => (index === node.selected ? '*' : '')
  const children = node.tabs
    ? node.tabs.map((tab, index) => {
        const started = node.children.find((child) => child.id === tab.id)
        return started ? mark(index) + outline(started) : `-${label(tab)}`
      })
    : node.children.map((child, index) => mark(index) + outline(child))
  const modal = node.modal ? `+${node.modal.as}(${outline(node.modal)})` : ''
  return label(node) + (children.length ? `[${children.join(' ')}]` : '') + modal
}

function label({ route, params }) {
  return [route, ...Object.values(params)].join(':')
}

/** The outline of the whole tree, or of one running route. */
export function treeOf(nav, route?) {
  return outline(route ? nav.find(route).node : nav.state.root)
}
