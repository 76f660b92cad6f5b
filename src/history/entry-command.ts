import type { Command } from '../core/command.ts'
import { matchUrl, urlOfChain } from '../core/routes/links.ts'
import { planCommand } from '../core/runtime/decide.ts'
import type { Engine } from '../core/runtime/engine.ts'
import { activeChain } from '../core/tree.ts'
import type { AddressBar } from './address-bar.ts'
import type { Entry } from './entry.ts'

/** The command that shows an entry, or none if it is showing. Where its tree and its URL disagree, the URL wins. */
export function commandForEntry(
  engine: Engine,
  bar: AddressBar,
  { href, tree }: Pick<Entry, 'href' | 'tree'>,
  keepHiddenTabs: boolean,
): Command | undefined {
  const { table, options, state } = engine
  const commands: Command[] = []
  let { root } = state
  if (tree) {
    const restore: Command = { type: 'restore', tree, ...(keepHiddenTabs && { keepHiddenTabs }) }
    try {
      root = planCommand(engine, restore).draft.root
    } catch {
      // Corrupt, or from a newer release: the URL is all that we have.
    }
    if (root !== state.root) commands.push(restore)
  }
  const url = bar.urlIn(href)
  const shown = urlOfChain(table, activeChain(root)) || '/'
  // An app with no route at `/` starts there as it would without a URL.
  const isStart = url && /^\/(\?|$)/.test(url) && !matchUrl(table, url) && !options.links?.map?.(url)
  if (url && !isStart && bar.meaningOf(href) !== shown && href !== bar.hrefOf(shown)) {
    commands.push({ type: 'openLink', url })
  }
  return commands[1] ? { type: 'batch', commands } : commands[0]
}
