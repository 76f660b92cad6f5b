import type { KnownRoute } from '../shared/catalog.ts'
import { toRouteName } from '../shared/node-tree.ts'
import { decodeSegment, joinPatterns } from '../shared/patterns.ts'

/** A folder's name or, for a dynamic folder, the name, value and type of its param. */
export type Segment = string | readonly [key: string, value: string, type: string, ...unknown[]]

/** Where a segment is in the `app` folder. */
export interface Folder {
  /** The folder names as they are on disk, including slots and groups. */
  names: string[]
  params: Record<string, string>
  /** The `default` file is rendered in a slot that the URL does not match. */
  file: 'page' | 'default' | 'layout'
}

const INTERCEPTING = /^(\(\.{1,3}\))+/
const GROUP = /^\([^.].*\)$/

/**
 * Returns a segment's folder name. A dynamic segment's type is `d`, `c` (catch-all) or `oc` (optional catch-all). An
 * intercepting segment's type also has `i` and a marker such as `(..)`.
 */
function nameOf(segment: Segment): string {
  if (typeof segment === 'string') return segment
  const [key, , type] = segment
  const mark = /\(.*\)/.exec(type)?.[0] ?? (type.endsWith('i') ? '(.)' : '')
  const bare = key.replace(INTERCEPTING, '')
  return mark + (type.startsWith('oc') ? `[[...${bare}]]` : type.startsWith('c') ? `[...${bare}]` : `[${bare}]`)
}

/** `path` is in the router's format: slot keys alternate with segments, and a slot key comes first and last. */
export function folderAt(path: readonly Segment[], own: Segment): Folder {
  const names: string[] = []
  const params: Record<string, string> = {}
  let file: Folder['file'] = 'layout'
  for (const [index, part] of [...path, own].entries()) {
    const name = nameOf(part)
    if (index % 2 === 0) names.push(...(name === 'children' ? [] : [`@${name}`]))
    else if (name.startsWith('__PAGE__')) file = 'page'
    else if (name === '__DEFAULT__') file = 'default'
    // Skip the group that the router generates for each slot.
    else if (!/^\((__SLOT__|slot)\)$/.test(name)) names.push(name)
    if (typeof part !== 'string') params[part[0].replace(INTERCEPTING, '')] = decodeSegment(part[1])
  }
  return { names, params, file }
}

export const isSlot = (name: string) => name.startsWith('@')
export const isIntercepting = (name: string) => INTERCEPTING.test(name)

/** The URL pattern of a page's folders, or of a file of the Pages Router. */
export function patternOf(names: readonly string[]): Pick<KnownRoute, 'needsRest'> & { pattern: string } {
  let parts: string[] = []
  for (const name of names.filter((one) => !isSlot(one) && !GROUP.test(one))) {
    const marks = INTERCEPTING.exec(name)?.[0] ?? ''
    const up = marks === '(...)' ? parts.length : marks.split('(..)').length - 1
    const part = name.slice(marks.length).replace(/^\[\[?\.\.\..*/, '*')
    parts = [...parts.slice(0, Math.max(parts.length - up, 0)), part.replace(/^\[(.*)\]$/, ':$1')]
  }
  return { pattern: joinPatterns(...parts), needsRest: /(^|\))\[\.\.\./.test(names.at(-1) ?? '') }
}

/** Names a page by the folders in its URL (`products.[id]`), and a layout by all its folders (`(shop).layout`). */
export function routeNameOf({ names, file }: Pick<Folder, 'names' | 'file'>): string {
  if (file !== 'page') return toRouteName([...names, file].join('/'))
  const name = toRouteName(names.filter((one) => !GROUP.test(one)).join('/')) || 'index'
  return name === 'app' ? 'app.route' : name
}
