/* What is known of popular libraries. Files are matched as their source maps name them. */

/** A library that holds objects on purpose. */
export interface Keeper {
  /** Why this is not a leak. */
  reason: string
  /** The files that define the library's holding objects or functions. */
  holds: RegExp
  /**
   * The files that add to the library's cache. Set only if the library empties the cache on its own, so that growth of
   * the cache is not a leak either.
   */
  adds?: RegExp
  /** The files that set the timeout after which the library removes a cache entry. */
  expires?: RegExp
}

const KEEPERS: Keeper[] = [
  {
    reason:
      'TanStack Query drops a query or a mutation that is not in use after its `gcTime`, five minutes by default.',
    holds: /\/@tanstack\/query-core\/.*\/(query|mutation|removable)\.[cm]?[jt]s$/,
    adds: /\/@tanstack\/query-core\/.*\/(queryCache|mutationCache)\.[cm]?[jt]s$/,
    expires: /\/@tanstack\/query-core\/.*\/removable\.[cm]?[jt]s$/,
  },
  {
    reason: "TanStack Router's links share one object for each route, which may keep the props of the first link.",
    holds: /\/@tanstack\/react-router\/.*\/(link|matchContext)\.[cm]?[jt]sx?$/,
  },
  {
    reason: 'A Reselect selector remembers its last result, until it is next called. Recharts is built on them.',
    holds: /\/reselect\//,
  },
]

export const keeperHolding = (file: string) => KEEPERS.find(({ holds }) => holds.test(file))
export const keeperAdding = (file: string) => KEEPERS.find(({ adds }) => adds?.test(file))
export const setsExpiry = (file: string) => KEEPERS.some(({ expires }) => expires?.test(file))

/** For each package, the call that destroys what the package has created. */
const CLEANUPS: Record<string, string | undefined> = {
  'chart.js': 'chart.destroy()',
  echarts: 'chart.dispose()',
  apexcharts: 'chart.destroy()',
  leaflet: 'map.remove()',
  'maplibre-gl': 'map.remove()',
  'mapbox-gl': 'map.remove()',
  flatpickr: 'picker.destroy()',
  'tippy.js': 'instance.destroy()',
  '@popperjs/core': 'popper.destroy()',
  '@codemirror/view': 'view.destroy()',
  '@tiptap/core': 'editor.destroy()',
  'monaco-editor': 'editor.dispose()',
  'video.js': 'player.dispose()',
  sortablejs: 'sortable.destroy()',
  'react-dom': 'root.unmount()',
  rxjs: 'subscription.unsubscribe()',
  'socket.io-client': 'socket.disconnect()',
}

export const cleanupOf = (name: string) => (Object.hasOwn(CLEANUPS, name) ? CLEANUPS[name] : undefined)

/** These packages run all other code, so finding them on a call stack does not show who caused a leak. */
const FRAMEWORKS = /^(react|react-dom|scheduler|next|vue|@vue\/.*|svelte|@angular\/core|zone\.js|navscope)$/

export const isFramework = (name: string) => FRAMEWORKS.test(name)

const packages = new Map<string, ReturnType<typeof packageOf>>()

/** The package that a file is in, with its version if the path includes it, as pnpm's paths do. */
export function packageOf(file: string): { name: string; version?: string } | undefined {
  if (packages.has(file)) return packages.get(file)
  const name = /.*\bnode_modules\/((?:@[^/]+\/)?[^/.][^/]*)\//.exec(file)?.[1]
  const version = file.includes('/.pnpm/') ? /.*\/\.pnpm\/@?[^/@]+@(\d[^/_(]*)/.exec(file)?.[1] : undefined
  packages.set(file, name === undefined ? undefined : { name, ...(version && { version }) })
  return packages.get(file)
}
