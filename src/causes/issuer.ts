import type { WireIssuer } from '../bridge/trail.ts'
import type { SourceLocation, Traced } from '../source-maps/scripts.ts'

/**
 * A location in the app's own code, with the name of the enclosing function or component. Without source maps, only the
 * name is known.
 */
export interface CodePlace {
  name?: string | undefined
  location?: SourceLocation | undefined
}

/** The code, or other party, that requested a hop. */
export interface Issuer extends CodePlace, Pick<WireIssuer, 'kind' | 'label' | 'route' | 'status'> {
  /** The element that the component `name` rendered, such as `Link` or `Navigate`. */
  element?: string | undefined
  /** The app's own wrapper that the call went through, such as a `useGoTo`. */
  via?: CodePlace | undefined
}

/** One address in a navigation: the requested address, or the address of a redirect. */
export interface Hop {
  url: string
  route?: string | undefined
  isUnmatched?: boolean | undefined
  issuer: Issuer
}

/**
 * Returns undefined if the source map holds only React Compiler's output for the file, as Turbopack's maps do. A line
 * of that output does not correspond to a line in the user's file.
 */
export const locationOf = ({ location, text }: Pick<Traced, 'location' | 'text'>) =>
  text && /^import .* from ["']react\/compiler-runtime["']/m.test(text.text.slice(0, 2_000)) ? undefined : location

/** A name of this length or less is assumed to come from a minifier, so it means nothing. */
const MINIFIED = 3

export const unlessMinified = (name: string | undefined) =>
  name && (name.length > MINIFIED || /^(App|Nav|a|\d+)$/.test(name)) && name !== 'Anonymous' ? name : undefined
