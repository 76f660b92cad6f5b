import type { Command } from '../../core/commands/command.ts'
import { matchUrl, urlOfChain } from '../../core/routes/links.ts'
import { planCommand } from '../../core/runtime/decide.ts'
import type { Engine } from '../../core/runtime/engine.ts'
import { activeChain, type NavigationNode } from '../../core/tree/tree.ts'
import type { AddressBar } from '../page/address-bar.ts'

/** The tree that `commands` would make, or undefined if they would be rejected. */
export function treeAfter(engine: Engine, ...commands: Command[]): NavigationNode | undefined {
  try {
    return planCommand(engine, { type: 'batch', commands }).draft.root
  } catch {
    return undefined
  }
}

/**
 * Returns the command that shows an entry, or undefined if the entry is already showing. If the `restores` commands
 * lead to a different URL than `href`, `href` wins.
 */
export function commandForEntry(
  engine: Engine,
  bar: AddressBar,
  href: string,
  restores: Command[],
): Command | undefined {
  const { table, options, state } = engine
  // If the saved tree is corrupt or from a newer release, only the URL is used.
  const root = treeAfter(engine, ...restores) ?? state.root
  const commands = root === state.root ? [] : [...restores]
  const url = bar.urlIn(href)
  const shown = urlOfChain(table, activeChain(root)) || '/'
  // If the app has no route for `/`, that URL shows the app's initial tree.
  const isStart = url && /^\/(\?|$)/.test(url) && !matchUrl(table, url) && !options.links?.map?.(url)
  if (url && !isStart && bar.meaningOf(href) !== shown && href !== bar.hrefOf(shown)) {
    // Put the fragment in the command, so that a link that waits for a sign-in still has its fragment afterwards.
    const fragment = bar.fragmentIn(href)
    commands.push({ type: 'openLink', url, ...(fragment && { fragment }) })
  }
  return commands[1] ? { type: 'batch', commands } : commands[0]
}
