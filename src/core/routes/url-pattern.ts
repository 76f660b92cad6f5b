/** One sequence of segments that a pattern matches. A pattern with optional segments has several forms. */
export interface PathForm {
  readonly segments: readonly string[]
  readonly pathKeys: readonly string[]
  /**
   * Among the forms that match a URL, the form whose rank sorts first wins. A literal segment sorts before `:name`, and
   * `:name` before `*rest`.
   */
  readonly rank: string
}

/**
 * A route's parsed `path`. The inherited `segments` are only the required segments. The pattern `*`, which matches
 * every unknown URL, has no segments and one key, `url`.
 */
export interface UrlPattern extends PathForm {
  readonly isFallback: boolean
  /** The forms with and without each optional segment, starting with the form that has all segments. */
  readonly forms: readonly PathForm[]
  /** The names of the params in the query and in optional segments. */
  readonly optionalKeys: readonly string[]
  /** Equal for two patterns that match the same URLs. */
  readonly shape: string
}

const isKey = (segment: string) => segment[0] === ':' || segment[0] === '*'

const formOf = (segments: string[]): PathForm => ({
  segments,
  pathKeys: segments.filter(isKey).map((segment) => segment.slice(1)),
  rank: segments.map((segment) => ':*'.indexOf(segment[0]!) + 1).join(''),
})

/** Returns undefined if `path` is not a valid pattern. */
export function parsePattern(path: string): UrlPattern | undefined {
  if (path === '*')
    return { ...formOf([]), isFallback: true, forms: [], pathKeys: ['url'], optionalKeys: [], shape: '*' }
  const [, before, query] =
    /^(?=\/)((?:\/(?::\w+\??|[^/?#:*][^/?#]*))*(?:\/\*\w+)?\/?)(?:\?([\w-]+(?:&[\w-]+)*))?$/.exec(path) ?? []
  if (!before) return undefined
  let rows: string[][] = [[]]
  for (const segment of before.split('/').filter(Boolean)) {
    const word = segment.replace('?', '')
    rows = rows.flatMap((row) => (word === segment ? [[...row, word]] : [[...row, word], row]))
  }
  const forms = rows.map(formOf)
  const { pathKeys } = forms[0]!
  const least = forms.at(-1)!
  if (new Set(pathKeys).size < pathKeys.length) return undefined
  return {
    ...least,
    isFallback: false,
    forms,
    optionalKeys: [...pathKeys.filter((key) => !least.pathKeys.includes(key)), ...(query?.split('&') ?? [])],
    shape: before.replace(/(\/[:*])\w+|\/$/g, '$1'),
  }
}

/** Like `encodeURIComponent`, but writes a lone surrogate, on which that function throws, in the form `%uD800`. */
export function escapeText(text: string): string {
  return text.replace(/(\p{Cs})|\P{Cs}+/gu, (run, half) =>
    half ? `%u${run.charCodeAt(0).toString(16)}` : encodeURIComponent(run),
  )
}

/** Throws a `URIError` on a malformed escape. */
export function unescapeText(text: string): string {
  return text
    .split(/%u(d[89a-f][\da-f]{2})/i)
    .map((part, index) => (index % 2 ? String.fromCharCode(parseInt(part, 16)) : decodeURIComponent(part)))
    .join('')
}

/** Browsers remove empty, `.` and `..` segments however they are escaped, so these segments get the prefix `~`. */
function escapeSegment(text: string): string {
  return /^~*\.{0,2}$/.test(text) ? `~${text}` : escapeText(text)
}

function unescapeSegment(segment: string): string {
  return /^~+\.{0,2}$/.test(segment) ? segment.slice(1) : unescapeText(segment)
}

/**
 * Escapes the first character, so that the segment has the same meaning but matches no literal segment of a pattern:
 * `new` becomes `%6eew`.
 */
function disguise(segment: string): string {
  return segment.replace(/^%..|^[^~]/, (first) =>
    first[1] ? first.toLowerCase() : `%${first.charCodeAt(0).toString(16)}`,
  )
}

export function formatPath(form: PathForm, textOf: (key: string) => string, disguised: boolean): string {
  const parts = form.segments.flatMap((segment) => {
    if (!isKey(segment)) return encodeURI(segment)
    const text = textOf(segment.slice(1))
    const escaped = (segment[0] === '*' ? text.split('/') : [text]).map(escapeSegment)
    return disguised ? escaped.map(disguise) : escaped
  })
  return `/${parts.join('/')}`
}

/** Returns the path params, or undefined if the form does not match. `parts` are the URL's segments, still escaped. */
export function matchPath(
  { segments }: PathForm,
  parts: readonly string[],
  inAnyCase: boolean,
): Record<string, string> | undefined {
  const takesRest = segments.at(-1)?.[0] === '*'
  if (takesRest ? parts.length < segments.length : parts.length !== segments.length) return undefined
  const params: Record<string, string> = {}
  for (const [index, segment] of segments.entries()) {
    const part = parts[index]!
    if (segment[0] === '*') params[segment.slice(1)] = parts.slice(index).map(unescapeSegment).join('/')
    else if (segment[0] === ':') params[segment.slice(1)] = unescapeSegment(part)
    else if (
      inAnyCase
        ? unescapeText(part).toLowerCase() !== segment.toLowerCase()
        : part !== segment && part !== encodeURI(segment)
    )
      return undefined
  }
  return params
}
