/** Where a value stands in JSON. */
export interface Place {
  /** The keys that lead to it, from the outside in. */
  keys: readonly string[]
  /** The text before it in a list, as in `["password", "…"]`, or the `name` beside a `value`. */
  caption: string | undefined
  isKey: boolean
  isNumber: boolean
}

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?|-?\d[\d.eE+-]*|[[\]{}]/g

export function isJsonText(text: string): boolean {
  if (!/^\s*[[{"]/.test(text)) return false
  try {
    JSON.parse(text)
    return true
  } catch {
    return false
  }
}

/** JSON with `change` applied to each key, string and number. The rest stays to the letter, as parsing would round large numbers. */
export function changeJsonText(json: string, change: (value: string, place: Place) => string): string {
  const open: { key?: string; caption?: string | undefined; isList: boolean }[] = [{ isList: false }]
  return json.replace(TOKEN, (token, colon = '') => {
    if (token === '{' || token === '[') return (open.push({ isList: token === '[' }), token)
    if (token === '}' || token === ']') return (open.pop(), token)
    const inner = open.at(-1)!
    const isNumber = token[0] !== '"'
    const value = isNumber ? token : (JSON.parse(token.slice(0, token.length - colon.length)) as string)
    const caption = inner.isList || inner.key === 'value' ? inner.caption : undefined
    const changed = change(value, { keys: open.flatMap(({ key }) => key ?? []), caption, isKey: !!colon, isNumber })
    if (colon) inner.key = value
    else if (inner.isList || inner.key === 'name' || inner.key === 'key') inner.caption = value
    return changed === value ? token : JSON.stringify(changed) + colon
  })
}
