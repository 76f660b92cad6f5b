import type { SourceLocation, Traced } from '../../source-maps/scripts.ts'
import { fileInSignature } from '../holders/suspect.ts'
import { printable } from '../holders/retainer-path.ts'

/** The line of the app's own code that created a leaked thing. */
export interface Origin extends SourceLocation {
  /** The declarations around the line, from the component or the hook inwards: `Deals.connect`. */
  within?: string
  /** The line and its neighbours, if the source map has the text. */
  excerpt?: { line: number; text: string }[]
}

const [LINES_AROUND, LONGEST_LINE] = [2, 200]

export const isOwn = (traced: Traced) => traced.location.mapped && !traced.library

export function toOrigin({ location, text }: Traced): Origin {
  const within = text?.namesAround(location.line - 1).join('.')
  const lines = Array.from({ length: 2 * LINES_AROUND + 1 }, (_, at) => location.line - LINES_AROUND + at)
  const excerpt = lines.flatMap((line) => {
    const written = text?.line(line - 1)
    return written === undefined ? [] : { line, text: written.slice(0, LONGEST_LINE) }
  })
  return { ...location, ...(within && { within }), ...(excerpt.length > 0 && { excerpt }) }
}

/**
 * The origin for a component that uses a library's component. A Vue file declares no function, so its origin is the
 * line with the library's `tag`.
 */
export function originOfComponent(component: Traced, tag = ''): Origin {
  const { location, text } = component
  const within = /([^/]+)\.vue$/.exec(location.file)?.[1]
  if (!within || !text) return toOrigin(component)
  const offset =
    tag === ''
      ? 0
      : text.text.search(new RegExp(`<${tag.replace(/\W/g, '').replace(/\B(?=[A-Z])/g, '-?')}[\\s/>]`, 'i'))
  const { line, column } = text.position(Math.max(offset, 0))
  return { ...toOrigin({ ...component, location: { ...location, line: line + 1, column: column + 1 } }), within }
}

/**
 * A place as a signature writes it: `deals.tsx#Deals.connect`. Minified code has no useful name, so its position is
 * used.
 */
export function placeInSignature(place: Origin): string {
  const name = place.mapped ? printable(place.within ?? '(top)') : `@${place.line}:${place.column}`
  return `${fileInSignature(place)}#${name}`
}

/** The top-level declaration around a position: `deals.tsx#Deals`. */
export const declarationAt = ({ location, text }: Traced) =>
  `${fileInSignature(location)}#${printable(text?.topLevelNameAt(location.line - 1) ?? '(top)')}`

/** Whether a signature names the top-level declaration that an origin is in. */
export const namesDeclarationOf = (signature: string, origin: Origin) =>
  `${signature.split(' from ')[0]}.`.includes(`:${fileInSignature(origin)}#${origin.within?.split('.')[0]}.`)
