/* What the page knows of why it navigated. It has no source maps, so it sends evidence, which `src/causes` traces. */
import * as v from 'valibot'

const fingerprint = v.tuple([v.number(), v.number()])
const flag = v.optional(v.boolean())

/** An object or a string as the app made it, by which its place in a function's text is found. */
const literalSchema = v.object({
  /** The hash of each key, with that of its value if the value is a string, and otherwise 0. A string has no fields. */
  fields: v.array(v.tuple([v.number(), v.number()])),
  /** The string itself, or the longest string among the values. */
  needle: v.optional(fingerprint),
})

/** A function of the app or of a library: a component, a loader or a guard. */
const siteSchema = v.object({
  /** As it runs, which in a production build is a minifier's. */
  name: v.optional(v.string()),
  code: v.optional(fingerprint),
  /** The name of the element that a component made. */
  tag: v.optional(v.string()),
  /** That element's props, or the destination that a guard gave. */
  literal: v.optional(literalSchema),
  /** Whether the element came through data, such as a table of routes, so that other code may have made it. */
  isIndirect: flag,
  /** The call stack that made the element, which React keeps in development. */
  calls: v.optional(v.string()),
})

export const ISSUER_KINDS = [
  'link',
  'call',
  'component',
  'loader',
  'action',
  'guard',
  'middleware',
  'route',
  'server',
  'browser',
  'tool',
  'unknown',
] as const

/** An own line in `calls` is the answer. Without one, the answer is the first of `sites` that is own code. */
const issuerSchema = v.object({
  kind: v.picklist(ISSUER_KINDS),
  /** What the browser did, or which tool it was. */
  name: v.optional(v.string()),
  /** The name of the link or the control that was clicked. */
  label: v.optional(v.string()),
  /** The route that a loader or a guard belongs to. */
  route: v.optional(v.string()),
  /** That of a server's redirect. */
  status: v.optional(v.number()),
  calls: v.optional(v.string()),
  sites: v.optional(v.array(siteSchema)),
})

const hopSchema = v.object({
  /** Empty where it is not known. */
  url: v.string(),
  route: v.optional(v.string()),
  /** Whether no route has the URL, or only the one for all other URLs. */
  isUnmatched: flag,
  issuer: issuerSchema,
})

/** A component that was mounted anew around the content that a navigation swapped. */
const remountSchema = v.object({
  layout: siteSchema,
  /** The components that rendered it. */
  owners: v.array(siteSchema),
  /** The makers of the elements that have a `key` and were mounted with it, outermost first. */
  keyed: v.array(siteSchema),
  /** Whether it is the component of a route that both screens are in. */
  isRouteLayout: v.boolean(),
  /** Whether a param of that route has changed. */
  isByParam: flag,
  /** Whether the router renders the screen inside it. */
  hasOutlet: v.boolean(),
  hasNavigation: v.boolean(),
  /** It, and the parts of it that were there before, as far as they have state. */
  stateful: v.array(siteSchema),
})

/** The hops of one command or page load, with what findings need to know of it. */
export const trailSchema = v.object({
  hops: v.pipe(v.array(hopSchema), v.minLength(1)),
  by: v.picklist(['user', 'history', 'app', 'panel', 'replay']),
  /** In milliseconds since 1970. */
  startedAt: v.number(),
  /** How many times the user had pressed a key or a pointer by then. */
  presses: v.number(),
  /** Whether the last press typed into a field. */
  isTyping: flag,
  move: v.optional(v.picklist(['back', 'forward', 'load'])),
  /** Whether it added an entry to the history. */
  pushes: flag,
  /** Whether a link or a call of this very app loaded the page anew, past the router. */
  bypassesRouter: flag,
  /** Whether React was running an effect for the second time, as StrictMode has it do. */
  isRepeatedEffect: flag,
  /** What blocked or overtook it, or what failed. `url` is where an overtaking navigation was going. */
  stoppedBy: v.optional(
    v.object({
      how: v.picklist(['blocked', 'overtaken', 'failed']),
      issuer: issuerSchema,
      url: v.optional(v.string()),
    }),
  ),
  /** For a command of the app's own: the hashes of the components that the user has left, and that are not mounted. */
  left: v.optional(v.array(v.number())),
  /** Whether it came from a screen that another one covers. */
  isFromCovered: flag,
  remounts: v.optional(v.array(remountSchema)),
})

/** A trail with how and when its command ended. One that `isLoad` tells how the page itself was loaded. */
export const heardTrailSchema = v.object({
  trail: trailSchema,
  isLoad: flag,
  status: v.picklist(['applied', 'blocked', 'rejected']),
  code: v.optional(v.string()),
  /** In milliseconds since 1970. */
  endedAt: v.number(),
})

/** A command that leads nowhere, such as a message of the navigator's, is no navigation. */
export const navigates = ({ hops, stoppedBy }: { hops: readonly { url: string }[]; stoppedBy?: unknown }) =>
  !!stoppedBy || hops.some(({ url }) => url !== '')

/** A navigation that has not ended. */
export const loadingSchema = v.object({ trail: trailSchema, waitsFor: v.array(issuerSchema) })

export type Literal = v.InferOutput<typeof literalSchema>
export type Site = v.InferOutput<typeof siteSchema>
export type WireIssuer = v.InferOutput<typeof issuerSchema>
export type WireHop = v.InferOutput<typeof hopSchema>
export type WireRemount = v.InferOutput<typeof remountSchema>
export type Trail = v.InferOutput<typeof trailSchema>
export type HeardTrail = v.InferOutput<typeof heardTrailSchema>
export type Loading = v.InferOutput<typeof loadingSchema>
