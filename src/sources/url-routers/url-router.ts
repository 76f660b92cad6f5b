import type { Trail } from '../../bridge/trail.ts'
import type { KnownRoute } from '../shared/catalog.ts'
import type { NavigatingRouter, Navigations } from './navigations.ts'

/** A router that maps URLs to nested routes. All URLs in this interface are the app's URLs, without the base path. */
export interface UrlRouter extends NavigatingRouter {
  readonly name: string
  /** Whether a route with a splat can render routes of its own for the rest of the URL. */
  readonly nestsUnderSplats?: boolean
  /** Whether its routes are only inferred from the address bar. */
  readonly isGuessing?: boolean
  /** Returns a hash of the page's structure. Two pages with the same structure have the same hash. */
  shape?(): string
  /** The path that the app is served under. */
  readonly base: string | undefined
  /** Explains why `declared` may lack some of the app's routes. Returns undefined if `declared` has every route. */
  incomplete(): string | undefined
  notice?(): string | undefined
  /** Returns the routes that are known so far, parents first. */
  declared(): KnownRoute[]
  /**
   * Whether the router shows its own "not found" page, for an unmatched URL or because a loader asked for that page.
   */
  showsNotFound?(): boolean
  /** Adds to the page load's trail what the router knows about redirects that happened before Navscope found it. */
  explainLoad?(trail: Trail): Trail
  /** The router's index for the browser's current history entry. Undefined for an in-memory history. */
  browserIndex(): number | undefined
  /** The state in the current history entry. */
  payload(): unknown
  /** Starts reporting the router's activity to `navigations`. Returns the undo functions. */
  attach(navigations: Navigations): (() => void)[]
  kept?(): object[]
  /** Finishes the hidden screens that the router keeps mounted. */
  dropHidden?(): Promise<void>
}
