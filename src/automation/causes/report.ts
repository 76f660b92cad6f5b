/* Navigations and findings as the commands report them. */
import { describeIssuer, describeNavigation, withoutBackticks } from '../../causes/describe.ts'
import type { Hop, Issuer } from '../../causes/issuer.ts'
import type { Navigation } from '../../causes/navigation.ts'
import type { Finding } from '../../findings/finding.ts'
import { findSource } from '../source-files.ts'

export interface ReportedIssuer extends Pick<Issuer, 'kind' | 'name' | 'label' | 'element' | 'route' | 'status'> {
  /** Relative to the current folder, if the file is found under the source root. */
  file?: string | undefined
  line?: number | undefined
  column?: number | undefined
}

export function reportIssuer({ location, via: _via, ...issuer }: Issuer, root: string): ReportedIssuer {
  const file = location && (findSource(location.file, root) ?? location.file)
  return { ...issuer, file, line: location?.line, column: location?.column }
}

export function reportNavigation({ hops, commands }: Navigation, root: string) {
  const { stoppedBy } = commands.at(-1)!
  return {
    hops: hops.map(({ url, issuer }: Hop) => ({ url, issuer: reportIssuer(issuer, root) })),
    stoppedBy: stoppedBy && { ...stoppedBy, issuer: reportIssuer(stoppedBy.issuer, root) },
  }
}

export function reportFinding({ kind, message, advice, origin, navigations }: Finding, root: string) {
  return {
    kind,
    message: withoutBackticks(message),
    advice,
    origin: reportIssuer(origin, root),
    navigations: navigations.map((navigation) => reportNavigation(navigation, root)),
  }
}

export const chainLine = (navigation: Navigation) => withoutBackticks(describeNavigation(navigation))

/** The lines under a finding's message: its source location, and how to fix it. */
export function findingDetails({ origin, advice }: Finding, root: string): string[] {
  const { file, line, column } = reportIssuer(origin, root)
  const who = withoutBackticks(describeIssuer({ ...origin, location: undefined }))
  return [file ? `At ${file}:${line}:${column}, ${who}` : `By ${who}`, advice]
}

/**
 * A sentence that says what redirected or stopped a navigation. Returns undefined if only a tool or the browser acted.
 */
export function whatTurned({ hops, commands }: Navigation): string | undefined {
  const { stoppedBy } = commands.at(-1)!
  const { url, issuer } = hops.at(-1)!
  if (stoppedBy) return withoutBackticks(`The way to ${url} was stopped by ${describeIssuer(stoppedBy.issuer)}.`)
  if (issuer.kind === 'tool' || issuer.kind === 'browser') return undefined
  return withoutBackticks(`The app was sent to ${url} by ${describeIssuer(issuer)}.`)
}
