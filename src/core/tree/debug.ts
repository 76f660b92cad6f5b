import { encodeWithin } from '../values/encode-within.ts'
import type { Unsubscribe } from '../commands/events.ts'
import type { Navigator } from '../navigator.ts'
import { activeChain, childWithId, type NavigationNode, type Params } from './tree.ts'

function paramsText(params: Params): string {
  return Object.keys(params).length ? ` ${JSON.stringify(encodeWithin(params, 200))}` : ''
}

/** Returns the tree as text, with one line for each node. A `*` marks the nodes on the active path. */
export function printTree({ state }: Pick<Navigator, 'state'>): string {
  const active = new Set(activeChain(state.root))
  const lines: string[] = []
  const print = (node: NavigationNode | string, lead: string, indent: string): void => {
    if (typeof node === 'string') return void lines.push(lead + node)
    const { route, id, kind, opened, as, tabs, modal } = node
    const traits = [
      kind !== 'screen' && kind,
      opened === 'modal' ? as : /^(sidebar|content|detail)$/.test(opened) && opened,
    ].filter(Boolean)
    lines.push(
      `${lead}${route} #${id}${traits.length ? ` (${traits.join(', ')})` : ''}${paramsText(node.params)}${active.has(node) ? ' *' : ''}`,
    )
    const children = tabs?.map((tab) => childWithId(node, tab.id) ?? `${tab.route} (not started)`) ?? node.children
    const under = modal ? [...children, modal] : children
    for (const [index, child] of under.entries()) {
      const isLast = index === under.length - 1
      print(child, indent + (isLast ? '└─ ' : '├─ '), indent + (isLast ? '   ' : '│  '))
    }
  }
  print(state.root, '', '')
  return lines.join('\n')
}

/** Logs each start and finish from now on. Only text is logged, because the console would keep logged objects alive. */
export function logLifecycle(navigator: Navigator, log: (line: string) => void = console.log): Unsubscribe {
  return navigator.subscribe((event) => {
    if (event.type === 'started' || event.type === 'finished')
      log(`[navscope] ${event.type} ${event.path} #${event.id}`)
  })
}
