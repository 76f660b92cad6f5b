import type { Key } from './actions.ts'

const textOf = (key: Key) => (typeof key === 'string' ? key : 'compose' in key ? key.compose : '')

export const valuesSet = (keys: readonly Key[] = []) =>
  keys.flatMap((key) => (typeof key === 'object' && 'set' in key ? key.set : []))

const isBackspace = (key: Key) => typeof key === 'object' && 'press' in key && key.press === 'Backspace'

/** Whether a key entry only inserts text at the caret, is Backspace, or is a pause. */
export const isPlainTyping = (key: Key) =>
  typeof key === 'string' || isBackspace(key) || 'pause' in key || 'compose' in key

/**
 * Returns the typed text as it was before each correction, followed by the final text. Only keys without modifiers are
 * assumed to move the caret.
 */
export function draftsOf(keys: readonly Key[]): string[] {
  const [drafts, typed]: [string[], string[]] = [[], []]
  let [caret, hasGrown] = [0, false]
  for (const key of keys) {
    const pressed = typeof key === 'object' && 'press' in key ? key.press : ''
    const deleted = pressed === 'Backspace' ? caret - 1 : pressed === 'Delete' ? caret : -1
    const moves: Record<string, number> = { ArrowLeft: caret - 1, ArrowRight: caret + 1, Home: 0, End: typed.length }
    if (Object.hasOwn(moves, pressed)) caret = Math.min(Math.max(moves[pressed]!, 0), typed.length)
    if (deleted >= 0) {
      if (hasGrown) drafts.push(typed.join(''))
      typed.splice(deleted, 1)
      caret = deleted
      hasGrown = false
    }
    for (const letter of textOf(key)) {
      typed.splice(caret++, 0, letter)
      hasGrown = true
    }
  }
  return [...drafts, typed.join('')]
}

/** Returns the keyboard shortcuts, such as Cut, that did more than type or move the caret. */
export const shortcutsIn = (keys: readonly Key[] = []) =>
  keys.flatMap((key) => (typeof key === 'object' && 'press' in key && /\+[b-z]$/i.test(key.press) ? key.press : []))

export const typedText = (keys: readonly Key[]) => draftsOf(keys).at(-1)!

/** The texts that were typed with no other key between their letters. */
export function runsOf(keys: readonly Key[]): string[] {
  const runs = ['']
  for (const key of keys)
    if (textOf(key)) runs[runs.length - 1] += textOf(key)
    else if (typeof key === 'object' && !('pause' in key)) runs.push('')
  return runs.filter(Boolean)
}

/** Splits Playwright's notation, such as `Control+Shift+k`, into the key and its modifiers. */
export function parseKey(written: string): { key: string; modifiers: string[] } {
  const [, held = '', key = ''] = /^((?:\w+\+)*)(.+)$/s.exec(written) ?? []
  return { key, modifiers: held.split('+').filter(Boolean) }
}
