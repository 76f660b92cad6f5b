/* URL patterns as React Router and React Navigation write them: `:name`, an optional `segment?`, and a final `*`. */

type Params = Readonly<Record<string, unknown>>

const PARAM = /:([\w-]+)/g

const segmentsOf = (pattern: string) => pattern.split('/').filter(Boolean)

export function joinPatterns(...patterns: string[]): string {
  return `/${patterns.flatMap(segmentsOf).join('/')}`
}

export function keysIn(pattern: string): string[] {
  return [...pattern.matchAll(PARAM)].map(([, key]) => key!)
}

export function requiredKeysIn(pattern: string): string[] {
  return segmentsOf(pattern).flatMap((segment) => (segment.endsWith('?') ? [] : keysIn(segment)))
}

/** The path that `params` make of a pattern. They must have all of its required keys. */
export function fillPattern(pattern: string, params: Params): string {
  const textOf = (key: string) => (params[key] ?? '') as string | number
  const parts = segmentsOf(pattern).map((segment) =>
    segment === '*'
      ? `${textOf('*')}`.split('/').map(encodeURIComponent).join('/')
      : segment.replace(/\?$/, '').replace(PARAM, (_, key: string) => encodeURIComponent(textOf(key))),
  )
  return joinPatterns(...parts)
}

function sourceOf(segment: string): string {
  if (segment === '*') return '(?:/.*)?'
  const parts = segment.replace(/\?$/, '').split(PARAM)
  const body = parts.map((part, index) => (index % 2 ? '([^/]+)' : part.replace(/\W/g, '\\$&'))).join('')
  return segment.endsWith('?') ? `(?:/${body})?` : `/${body}`
}

/** A function that gives the params in a path, as they are spelled there, if the path begins as the pattern does. */
export function matcherFor(pattern: string): (path: string) => [key: string, text: string][] {
  const keys = keysIn(pattern)
  const expression = new RegExp(`^${segmentsOf(pattern).map(sourceOf).join('')}(?:/|$)`, 'i')
  return (path) => {
    const texts = expression.exec(path)?.slice(1) ?? []
    return texts.flatMap((text, index) => (text === undefined ? [] : [[keys[index]!, text]]))
  }
}
