import { looksRandom } from '../../core/values/looks-random.ts'
import { joinPatterns, pathIn } from './patterns.ts'

/**
 * Matches a status code that names a page: `/404`, `/errors/500` or `/error-404`. The input is a segment together with
 * the previous segment.
 */
const ERROR_PAGE = /(^(|errors?|pages?|status)\/|\/(error|page)[-_]?)(40[0134]|50[023])$/i

const ID_SHAPES = [
  /^\d[\d.-]*$/,
  /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i,
  // A number with a title after it, or with a short code before it: `42-green-tea`, `TASK-8782`.
  /^\d{2,}[-_]./,
  /^[a-z]{1,10}[-_]?\d{3,}$/i,
  // A random token, in which letters and digits alternate several times.
  /^(?=.{7})(?:[a-z_-]*\d+[a-z_-]+){2}[\w-]*$/i,
  /^(?=.*[a-z].*[A-Z].*[a-z].*[A-Z])(?=.*[A-Z]{2}|.*\d)[\w-]{16,}$/,
  /@|%40/,
]

/** Matches five or more words joined by hyphens. The fixed name of a page seldom has so many words. */
const SLUG = /^[^-]+(-[^-]+){4,}$/

export const looksLikeId = (segment: string) =>
  ID_SHAPES.some((shape) => shape.test(segment)) || (looksRandom(segment) && !SLUG.test(segment))

/**
 * Guesses the pattern that a URL comes from, and extracts its params. The guess uses only the shape of each segment, so
 * that a route has the same name in every run, whichever other URLs have been seen.
 */
export function inferPattern(url: string): { pattern: string; params: Record<string, string> } {
  const params: Record<string, string> = {}
  const segments = pathIn(url).split('/').filter(Boolean)
  const parts = segments.map((segment, index) => {
    const isErrorPage = ERROR_PAGE.test(`${segments[index - 1] ?? ''}/${segment}`)
    const word = isErrorPage ? undefined : looksLikeId(segment) ? 'id' : index > 0 && SLUG.test(segment) && 'slug'
    // Escape `:` and `*`, which in a pattern would mean a param and a splat.
    if (!word) return segment.replace(/[:*]/g, (mark) => (mark === ':' ? '%3A' : '%2A'))
    const count = Object.keys(params).filter((key) => key.startsWith(word)).length
    const key = count > 0 ? `${word}${count + 1}` : word
    params[key] = segment
    return `:${key}`
  })
  return { pattern: joinPatterns(...parts), params }
}
