import { HINTS, type AppCause } from '../holders/holder-kinds.ts'
import { printable, quoted } from '../holders/retainer-path.ts'
import { cleanupOf } from '../libraries.ts'
import type { Part, Remains } from '../origins/group-by-origin.ts'
import { placeInSignature, type Origin } from '../origins/origin.ts'
import type { Growing, ScenarioFacts } from './evidence.ts'
import type { Growth } from './verdict.ts'

export type Counts = Omit<Growth, 'bytes' | 'outsideHeap' | 'byVisit' | 'data'>

/** The most informative kind comes first. */
const KINDS: [kind: Part['kind'], count: keyof Counts | undefined, cause: AppCause][] = [
  ['root', 'roots', 'root'],
  ['worker', 'workers', 'worker'],
  ['socket', 'sockets', 'socket'],
  ['timer', 'timers', 'interval'],
  ['listener', 'listeners', 'listener'],
  ['observer', 'observers', 'observer'],
  ['objectUrl', 'objectUrls', 'object-url'],
  ['element', 'elements', 'element'],
  ['rule', 'rules', 'rule'],
  ['entry', 'entries', 'list'],
  ['data', undefined, 'data'],
  ['buffer', undefined, 'data'],
]

const WHEN: Record<ScenarioFacts['kind'], string> = {
  visit: 'on each visit',
  actions: 'each time that the same steps are taken',
  dialogs: 'each time that a dialog or a menu is opened',
  polls: 'on each turn of a poll',
}

/** For each kind, the median count that one repeat adds. Repeats that add none of that kind are ignored. */
export function countsIn({ parts, repeats }: Growing): Counts {
  const counts = KINDS.flatMap(([kind, name]) => {
    const ofKind = parts.filter((part) => part.kind === kind)
    const each = repeats.map((repeat) => ofKind.reduce((sum, { byRepeat }) => sum + (byRepeat[repeat] ?? 0), 0))
    const sorted = each.filter(Boolean).sort((a, b) => a - b)
    return name && sorted[0] ? [[name, sorted[(sorted.length - 1) >> 1]!] as const] : []
  })
  return Object.fromEntries(counts)
}

function nameOf({ kind, what }: Part): string {
  if (kind === 'listener') return `a listener for ${quoted(what)}`
  if (kind === 'element') return `an element ${what.startsWith('<') ? quoted(what) : what} in the document`
  if (kind === 'entry') return `an entry in ${/^[ao]/.test(what) ? 'an' : 'a'} ${what}`
  return kind === 'data' ? 'data' : `${/^[aeio]/i.test(what) ? 'an' : 'a'} ${what}`
}

function adviceFor({ origin, helper, library, keeper }: Remains, cause: AppCause, when: ScenarioFacts['kind']): string {
  if (keeper) return keeper
  const cleanup = library && cleanupOf(library.name)
  if (origin && cleanup && cause !== 'root') return `Call \`${cleanup}\` when the screen finishes.`
  if (library && !origin)
    return `The fault is inside ${quoted(library.name)}. Update it, or end what it made when the screen finishes.`
  if (helper && cause !== 'data')
    return `Undo this call of ${quoted(helper.within ?? helper.file)} when the screen finishes.`
  if (cause === 'list' && when !== 'visit') return 'Remove what is old, or bound how much is kept.'
  if (cause === 'list' && library)
    return `Undo this call of ${quoted(library.name)} when the screen finishes, or bound how many entries it keeps.`
  if (cause === 'list') return 'Remove the entry when the screen finishes, or bound how many are kept.'
  if (library && cause !== 'root' && cause !== 'data')
    return `End what this call of ${quoted(library.name)} has made when the screen finishes.`
  return HINTS[cause]
}

/**
 * The texts that report a growth. `signatureAt` takes the origin, or else the app's component that uses the library.
 */
export function describeGrowth({ remains, parts, scenarios: [scenario] }: Growing) {
  const { library, opener } = remains
  const [kind, , plainCause] = KINDS.find(([one]) => parts.some((part) => part.kind === one))!
  const part = parts.filter((one) => one.kind === kind).sort((a, b) => (a.what < b.what ? -1 : 1))[0]!
  const cause = part.what === 'animation loop' ? 'animation-frame' : plainCause
  const isItsOwn = library && kind !== 'root'
  // A library's signature uses only its name, so it does not depend on which of its internals grow in this build.
  const sort = isItsOwn
    ? `library(${printable(library.name)})`
    : kind === 'listener'
      ? `listener(${printable(part.what)})`
      : kind
  function signatureAt(origin: Origin | undefined): string {
    const place = origin ?? (library ? undefined : opener)
    return `${sort}:${place ? placeInSignature(place) : library ? '' : printable(scenario!.route)}`
  }
  return {
    cause,
    signatureAt,
    summary: `leaving behind ${nameOf(part)} ${WHEN[scenario!.kind]}${isItsOwn ? `, in ${quoted(library.name)}` : ''}`,
    hint: adviceFor(remains, cause, scenario!.kind),
  }
}
