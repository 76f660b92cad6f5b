/*
 * What the page knows about the cause of a navigation. The page has no source maps, so it sends evidence, which
 * `src/causes` traces to source lines.
 */
import * as v from 'valibot'

const fingerprint = v.tuple([v.number(), v.number()])
const flag = v.optional(v.boolean())

/** Describes an object or a string that the app created, so that its position in a function's text can be found. */
const literalSchema = v.object({
  /**
   * For each field, the hash of the key and the hash of the value, or 0 if the value is not a string. Empty if the
   * literal is itself a string.
   */
  fields: v.array(v.tuple([v.number(), v.number()])),
  /** The fingerprint of the string itself, or of the longest string among the object's values. */
  needle: v.optional(fingerprint),
})

/** A function of the app or of a library: a component, a loader or a guard. */
const siteSchema = v.object({
  /** The function's name at run time. In a production build, this is the minified name. */
  name: v.optional(v.string()),
  code: v.optional(fingerprint),
  /** The name of the element that the component created. */
  tag: v.optional(v.string()),
  /** The props of that element, or the destination that a guard returned. */
  literal: v.optional(literalSchema),
  /** Whether the element was passed in data, such as a route table, so that other code may have created it. */
  isIndirect: flag,
  /** The call stack that created the element, which React keeps in development. */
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

/**
 * What issued a navigation. If `calls` has a line of the app's own code, that line is the issuer. Otherwise the issuer
 * is the first of `sites` that is the app's own code.
 */
const issuerSchema = v.object({
  kind: v.picklist(ISSUER_KINDS),
  /** What the browser did, or which tool it was. */
  name: v.optional(v.string()),
  /** The name of the link or the control that was clicked. */
  label: v.optional(v.string()),
  /** The route that a loader or a guard belongs to. */
  route: v.optional(v.string()),
  /** The HTTP status of a server's redirect. */
  status: v.optional(v.number()),
  calls: v.optional(v.string()),
  sites: v.optional(v.array(siteSchema)),
})

const hopSchema = v.object({
  /** Empty if the URL is not known. */
  url: v.string(),
  route: v.optional(v.string()),
  /** True if no route matches the URL, or if only the catch-all route does. */
  isUnmatched: flag,
  issuer: issuerSchema,
})

/** A component that was remounted around the content that a navigation replaced. */
const remountSchema = v.object({
  layout: siteSchema,
  /** The components that rendered the remounted component. */
  owners: v.array(siteSchema),
  /** The components that created the elements which have a `key` and were mounted along with it, outermost first. */
  keyed: v.array(siteSchema),
  /** Whether the component belongs to a route that contains both the old and the new screen. */
  isRouteLayout: v.boolean(),
  /** Whether a param of that route has changed. */
  isByParam: flag,
  /** Whether the router renders the screen inside the component. */
  hasOutlet: v.boolean(),
  hasNavigation: v.boolean(),
  /** Of the component and its descendants that were also mounted before the navigation, those that have state. */
  stateful: v.array(siteSchema),
})

/** The hops of one command or page load, with the details that findings need. */
export const trailSchema = v.object({
  hops: v.pipe(v.array(hopSchema), v.minLength(1)),
  by: v.picklist(['user', 'history', 'app', 'panel', 'replay']),
  /** In milliseconds since 1970. */
  startedAt: v.number(),
  /** How many times the user had pressed a key or a pointer button when the navigation started. */
  presses: v.number(),
  /** Whether the last press typed into a field. */
  isTyping: flag,
  move: v.optional(v.picklist(['back', 'forward', 'load'])),
  /** Whether the navigation added an entry to the history. */
  pushes: flag,
  /** Whether a link or a call in this same app caused a full page load, bypassing the router. */
  bypassesRouter: flag,
  /** Whether React was running an effect for the second time, as it does in StrictMode. */
  isRepeatedEffect: flag,
  /** What blocked the navigation, overtook it or made it fail. `url` is the overtaking navigation's destination. */
  stoppedBy: v.optional(
    v.object({
      how: v.picklist(['blocked', 'overtaken', 'failed']),
      issuer: issuerSchema,
      url: v.optional(v.string()),
    }),
  ),
  /**
   * For a command that the app issued by itself: the hashes of the components that the user has left and that are no
   * longer mounted.
   */
  left: v.optional(v.array(v.number())),
  /** Whether the command came from a screen that is covered by another screen. */
  isFromCovered: flag,
  remounts: v.optional(v.array(remountSchema)),
})

/**
 * A trail, with how and when its command ended. If `isLoad` is set, the trail describes the load of the page itself.
 */
export const heardTrailSchema = v.object({
  trail: trailSchema,
  isLoad: flag,
  status: v.picklist(['applied', 'blocked', 'rejected']),
  code: v.optional(v.string()),
  /** In milliseconds since 1970. */
  endedAt: v.number(),
})

/** Whether a command is a navigation. A command that leads to no URL, such as a navigator message, is not. */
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
