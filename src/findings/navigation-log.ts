import { navigates } from '../bridge/trail.ts'
import { join, type Navigation, type TracedCommand } from '../causes/navigation.ts'
import { backTrap } from './back-trap.ts'
import { duplicateEntry } from './duplicate-entry.ts'
import type { Finder, Finding } from './finding.ts'
import { fullLoad } from './full-load.ts'
import { noMatch } from './no-match.ts'
import { overridden } from './overridden.ts'
import { redirectLoop } from './redirect-loop.ts'
import { remount } from './remount.ts'

const FINDERS: Finder[] = [backTrap, duplicateEntry, overridden, remount, fullLoad, noMatch]

/** No finder looks further back than this many navigations. */
const LOOK_BACK = 5

/** Returns a key that is equal for findings that count as the same finding. */
export function identify({ kind, subject, origin: { location }, message }: Finding): string {
  return `${kind} ${subject ?? (location ? `${location.file}:${location.line}` : message)}`
}

/**
 * Joins commands into navigations, and runs the finders on them. The panel, `replay` and `explore` all use this class.
 */
export class NavigationLog {
  #recent: Navigation[] = []
  /** The keys of each navigation's findings, so that a later hop of the navigation does not report a finding again. */
  readonly #found = new WeakMap<Navigation, Set<string>>()

  /** Returns the navigation that the command belongs to, if the command navigates, and the new findings. */
  add(command: TracedCommand, isNewPage = false): { navigation?: Navigation; findings: Finding[] } {
    if (!navigates(command)) return { findings: [] }
    const last = this.#recent.at(-1)
    const navigation = join(last, command, isNewPage)
    if (navigation !== last) this.#recent = [...this.#recent.slice(1 - LOOK_BACK), navigation]
    const isCutOff = navigation !== last && command.by === 'app' && command.presses === last?.commands.at(-1)!.presses
    const known = this.#found.get(navigation) ?? new Set(isCutOff ? this.#found.get(last!) : [])
    this.#found.set(navigation, known)
    // Skip the other finders during a loop: a loop also pushes one address repeatedly, which is not a separate problem.
    const loop = redirectLoop(this.#recent)
    const all = loop ? [loop] : FINDERS.flatMap((find) => find(this.#recent) ?? [])
    const findings = all.filter((finding) => !known.has(identify(finding)))
    for (const finding of findings) known.add(identify(finding))
    return { navigation, findings }
  }
}
