import { parseJson } from '../../core/values/values.ts'

/** The position of a value in JSON. */
export interface JsonPosition {
  /**
   * The keys that lead to the value, outermost first. A name also counts as a key if it precedes the value in a list,
   * or is the `name` or `key` next to a `value` field.
   */
  keys: readonly string[]
  isKey: boolean
  isInList: boolean
  isNumber: boolean
}

/** Returns the replacement for a key, a string or a number. */
type Change = (value: string, place: JsonPosition) => unknown

const NAME = /^[\w-]{1,40}$/

export const isJsonText = (text: string) => /^\s*[[{"]/.test(text) && parseJson(text) !== undefined

/**
 * Applies `change` to the JSON in a text. The JSON may be inside a sentence, or be truncated. Everything else is kept
 * exactly as written, because parsing would round large numbers.
 */
export function changeJsonText(text: string, change: Change): string {
  const opening = /^\s*(?=["[{])|[[{](?=[\s\d,[{]{0,200}")/g
  const tokens = /("[^"\\]*(?:\\.[^"\\]*)*)(?:"(\s*:)?|\\?$)|-?\d[\d.eE+-]*|[[\]{},]/g
  let [done, from] = ['', 0]
  for (let start = opening.exec(text); start; start = opening.exec(text)) {
    const open: { key?: string | undefined; name?: string | undefined; isList: boolean }[] = []
    tokens.lastIndex = start.index
    do {
      const match = tokens.exec(text)
      if (!match) return done + text.slice(from)
      const [token, quoted, colon = ''] = match
      const inner = open.at(-1) ?? { isList: false }
      if (token === '{' || token === '[') open.push({ isList: token === '[' })
      else if (token === '}' || token === ']') open.pop()
      else if (token === ',') inner.key = undefined
      else {
        const value = quoted === undefined ? token : ((parseJson(`${quoted}"`) as string) ?? quoted.slice(1))
        const keys = open.flatMap(({ key, name, isList }) => (((isList || key === 'value') && name) || key) ?? [])
        const changed = change(value, { keys, isKey: !!colon, isInList: inner.isList, isNumber: quoted === undefined })
        if (colon) inner.key = value
        else if (quoted !== undefined && (inner.isList || inner.key === 'name' || inner.key === 'key'))
          inner.name = NAME.exec(value)?.[0]
        if (changed === value) continue
        done += text.slice(from, match.index) + JSON.stringify(changed) + colon
        from = tokens.lastIndex
      }
    } while (open.length > 0)
    opening.lastIndex = tokens.lastIndex
  }
  return done + text.slice(from)
}
