import { describeGrowthOf, describeKeptSize } from '../../../leaks/judge/describe-cost.ts'
import type { Origin } from '../../../leaks/origins/origin.ts'
import type { SourceLocation } from '../../../leaks/holders/index.ts'
import type { WatchedLabel } from '../../../leaks/watch/watcher.ts'
import { counted, plain } from '../../plain-text.ts'
import type { Leak } from '../../../leaks/judge/verdict.ts'

/** Colours a piece of text, or leaves it as it is. */
export type Paint = (style: 'red' | 'green' | 'yellow' | 'cyan' | 'bold' | 'dim', text: string) => string

export const unpainted: Paint = (_, text) => text

const MAX_LISTED = 5

/** A leak as the CLI reports it. */
export interface ReportedLeak extends Leak {
  /** The URL of each of its routes that has one. */
  urls?: Record<string, string>
  /** The command that checks just this leak again. */
  confirm?: string
}

/**
 * Adds the URL to a route, as in `posts.:id (/posts/7)`, because the name alone may not tell a reader where the route
 * is.
 */
export const routeWithUrl = (route: string, urls: Readonly<Record<string, string>> = {}) =>
  Object.hasOwn(urls, route) && urls[route] && urls[route] !== route ? `${route} (${urls[route]})` : route

function describeLocation({ file, line, column }: SourceLocation): string {
  return plain(`${file || '(page)'}:${line}:${column}`)
}

/** For example: "deals is held by an interval's callback `poll`". */
export function leakTitle({ route, summary }: Leak): string {
  return plain(`${route} is ${summary}`)
}

function listed(items: string[]): string[] {
  const distinct = [...new Set(items)]
  const more = distinct.length - MAX_LISTED
  return more > 1 ? [...distinct.slice(0, MAX_LISTED), `and ${more} more`] : distinct
}

function describeSurvivor({ kind, name }: WatchedLabel): string {
  const what =
    kind === 'element' ? 'DOM' : kind === 'watched' ? 'watched object' : kind === 'state' ? 'reactive state' : kind
  return name === undefined || name === 'Object' ? what : `${what} \`${name}\``
}

function describeEndings({ nodes }: Leak): string[] {
  const counts = new Map<string, number>()
  for (const { path, finishedBy } of nodes) {
    const ending = finishedBy === undefined ? path : `${path}, finished by \`${finishedBy}\``
    counts.set(ending, (counts.get(ending) ?? 0) + 1)
  }
  return listed(
    [...counts].map(([ending, count]) => plain(count > 1 ? `${ending} (${counted(count, 'time')})` : ending)),
  )
}

function describeOrigin(origin: Origin, paint: Paint): string[] {
  const { excerpt = [] } = origin
  const indent = Math.min(...excerpt.map(({ text }) => (text ? text.search(/\S/) : Infinity)))
  const width = String(excerpt.at(-1)?.line).length
  const lines = excerpt.map(({ line, text }) => {
    const shown = `${String(line).padStart(width)} │ ${plain(text.slice(indent).replaceAll('\t', '  '))}`.trimEnd()
    return line === origin.line ? `${paint('red', '▶')} ${shown}` : paint('dim', `  ${shown}`)
  })
  return [paint('cyan', describeLocation(origin)), ...lines]
}

/** Everything that is known about a leak except its title, as labelled lines. */
export function leakDetails(leak: ReportedLeak, paint = unpainted): string[] {
  const { origin, helper, library, location, nodes, path, hint, pending, signature, routes, urls, confirm } = leak
  const survivors = listed(nodes.flatMap((node) => node.survivors.map(describeSurvivor)))
  const steps = path.map((step) => {
    const place = step.location ? `  ${paint('dim', describeLocation(step.location))}` : ''
    return step.suspect
      ? `${paint('red', `▶ ${plain(step.text)}`)}${place}`
      : `${paint('dim', '│')} ${plain(step.text)}${place}`
  })
  const unmapped =
    location && !location.mapped
      ? paint('dim', plain(`  (no source map${location.whyUnmapped ? `: ${location.whyUnmapped}` : ''})`))
      : ''
  const rows: [label: string, lines: string[]][] = [
    ['Origin', origin ? describeOrigin(origin, paint) : []],
    ['Helper', helper ? [paint('cyan', describeLocation(helper))] : []],
    ['Routes', [plain(routes.map((route) => routeWithUrl(route, urls)).join(', '))]],
    [(leak.scenario?.kind ?? 'visit') === 'visit' ? 'Each visit' : 'Each time', [describeGrowthOf(leak)]],
    ['Library', library ? [plain(`${library.name} ${library.version ?? ''}`).trim()] : []],
    ['Source', location ? [paint('cyan', describeLocation(location)) + unmapped] : []],
    ['Node', describeEndings(leak)],
    ['Survives', survivors.length > 0 ? [plain(survivors.join(', '))] : []],
    ['Path', steps],
    ['Fix', [pending ? `${hint} If so long a wait is meant, raise the grace period.` : hint]],
    ['Signature', [plain(signature)]],
    ['Confirm', confirm ? [plain(confirm)] : []],
  ]
  // No line may start with text from the page, because CI runners look for commands at the start of a line.
  const labelAt = (label: string, index: number) =>
    (index > 0 && (label === 'Path' || label === 'Origin') ? '' : label).padEnd(10)
  return rows.flatMap(([label, lines]) => lines.map((line, index) => `${paint('dim', labelAt(label, index))} ${line}`))
}

/** An accepted leak, on one line. */
export function describeAccepted(leak: Leak & { reason: string }): string {
  const place = leak.origin ?? leak.location
  return `${leakTitle(leak)}: ${leak.reason}${place ? ` (${describeLocation(place)})` : ''}`
}

/** Describes, on one line, something that a library keeps and that is not a leak. */
export const describeKept = (leak: Leak) => plain(`${leak.route}: ${describeKeptSize(leak)}. ${leak.hint}`)

/** Leaks and doubts as the message of a failed test. */
export function describeFailure(leaks: readonly Leak[], doubts: readonly string[]): string {
  return [
    leaks.length > 0 ? `Found ${counted(leaks.length, 'leak')}.` : 'Could not judge leaks.',
    ...leaks.map((leak) => [`Leak: ${leakTitle(leak)}`, ...leakDetails(leak).map((line) => `  ${line}`)].join('\n')),
    ...doubts.map((doubt) => `Not judged: ${plain(doubt)}`),
  ].join('\n\n')
}
