/* URL patterns as React Router and React Navigation write them: `:name`, an optional `segment?`, and a final `*`. */

type Params = Readonly<Record<string, unknown>>

const PARAM = /:([\w-]+)/g

const segmentsOf = (pattern: string) => pattern.split('/').filter(Boolean)

/** A URL without its query and its fragment. */
export const pathIn = (url: string) => url.split(/[?#]/, 1)[0]!

export function joinPatterns(...patterns: string[]): string {
  return `/${patterns.flatMap(segmentsOf).join('/')}`
}

export function keysIn(pattern: string): string[] {
  return [...pattern.matchAll(PARAM)].map(([, key]) => key!)
}

export function requiredKeysIn(pattern: string): string[] {
  return segmentsOf(pattern).flatMap((segment) => (segment.endsWith('?') ? [] : keysIn(segment)))
}

/** Builds a path by putting `params` into a pattern. `params` must have every key that the pattern requires. */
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
  if (segment === '*') return '(?:/(.*))?'
  const parts = segment.replace(/\?$/, '').split(PARAM)
  const body = parts.map((part, index) => (index % 2 ? '([^/]+)' : part.replace(/\W/g, '\\$&'))).join('')
  return segment.endsWith('?') ? `(?:/${body})?` : `/${body}`
}

/** Returns a function that extracts the params, still URL-encoded, from a path whose start matches the pattern. */
export function matcherFor(pattern: string): (path: string) => [key: string, text: string][] {
  const keys = keysIn(pattern)
  const expression = new RegExp(`^${segmentsOf(pattern).map(sourceOf).join('')}(?:/|$)`, 'i')
  return (path) => {
    const texts = expression.exec(path)?.slice(1) ?? []
    return texts.flatMap((text, index) => (text === undefined || index >= keys.length ? [] : [[keys[index]!, text]]))
  }
}

/** The match of a whole path with a pattern: the params, still URL-encoded, and the `rest` that a final `*` matched. */
export type Fit = { params: Record<string, string>; rest: string }

export function wholeMatcherFor(pattern: string): (path: string) => Fit | undefined {
  const keys = keysIn(pattern)
  const expression = new RegExp(`^${segmentsOf(pattern).map(sourceOf).join('')}/?$`, 'i')
  return (path) => {
    const texts = expression.exec(path)?.slice(1)
    const params = keys.flatMap((key, index) => (texts?.[index] === undefined ? [] : [[key, texts[index]]]))
    return texts && { params: Object.fromEntries(params) as Fit['params'], rest: texts[keys.length] ?? '' }
  }
}

/**
 * Ranks a pattern. When several patterns match a path, routers pick the highest rank: fixed words rank above params,
 * and params rank above a splat.
 */
export function rankOf(pattern: string): number {
  return segmentsOf(pattern).reduce(
    (rank, segment) => rank + (segment === '*' ? -1 : segment.includes(':') ? 3 : 10),
    0,
  )
}

/** Decodes a URL segment to the value that the app receives. A segment with invalid escapes is returned unchanged. */
export function decodeSegment(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}
