import type { WireIssuer } from '../bridge/trail.ts'
import type { SourceLocation, Traced } from '../source-maps/scripts.ts'

/** A place in own code, with the function or the component that it is in. With no source maps it has only the name. */
export interface Place {
  name?: string | undefined
  location?: SourceLocation | undefined
}

/** What asked for a hop. */
export interface Issuer extends Place, Pick<WireIssuer, 'kind' | 'label' | 'route' | 'status'> {
  /** The element that the component `name` rendered, such as `Link` or `Navigate`. */
  element?: string | undefined
  /** The app's own wrapper that the call went through, such as a `useGoTo`. */
  via?: Place | undefined
}

/** One address in a navigation: the one that was asked for, and then each redirect. */
export interface Hop {
  url: string
  route?: string | undefined
  isUnmatched?: boolean | undefined
  issuer: Issuer
}

/**
 * A place in a file that the map has only as React Compiler rewrote it, as Turbopack's maps do, has no line that the
 * team would find in their own file.
 */
export const locationOf = ({ location, text }: Pick<Traced, 'location' | 'text'>) =>
  text && /^import .* from ["']react\/compiler-runtime["']/m.test(text.text.slice(0, 2_000)) ? undefined : location

/** A name of this length or less is a minifier's, and says nothing. */
const MINIFIED = 3

export const unlessMinified = (name: string | undefined) =>
  name && (name.length > MINIFIED || /^(App|Nav|a|\d+)$/.test(name)) && name !== 'Anonymous' ? name : undefined
