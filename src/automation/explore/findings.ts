import { withoutBackticks } from '../../causes/describe.ts'
import { messageOf } from '../../core/commands/rejection.ts'
import type { FindingKind, Finding as NavigationFinding } from '../../findings/finding.ts'
import { identify } from '../../findings/navigation-log.ts'
import type { Leak } from '../../leaks/judge/verdict.ts'
import { isWhole, type Recording } from '../../recording/format.ts'
import { planReplay } from '../../recording/whole/replay-setup.ts'
import type { ChromeApp } from '../browser/chrome-app.ts'
import { doubtOn, mayAwaitReply, mayFollowFailure, noteOn, whileWritesSucceed } from '../leaks/caused-by-holding.ts'
import { shrinkRecording, type Shrinkable, type ShrinkRunOptions } from '../replay/shrink-recording.ts'

export interface ExploreFinding {
  /** `crash`: the tab crashed, hung or left the app. */
  kind: 'page-error' | 'url-mismatch' | 'leak' | 'crash' | FindingKind
  message: string
  leak?: Leak
  /** Set if the finding is a navigation fault. */
  ofNavigation?: NavigationFinding
  recording: Recording
  /**
   * False if the finding could not be reproduced, or shrinking was not safe. The recording is then the whole walk up to
   * the finding.
   */
  isShrunk: boolean
}

/** A finding before it is shrunk. */
interface Found extends Omit<ExploreFinding, 'isShrunk'> {
  failure?: Shrinkable | undefined
  /** A navigation fault as the shortest recording so far shows it, which may be at another address. */
  lastSeen?: Pick<ExploreFinding, 'message' | 'ofNavigation'>
}

export interface ShrinkFindingsOptions extends ShrinkRunOptions {
  onShrink?: ((message: string) => void) | undefined
}

/**
 * The most findings that are shrunk. One bug can produce endless different messages, and shrinking each would take
 * hours.
 */
const MAX_SHRUNK = 20

/** Collects what an exploration finds, each once, and shrinks the steps that lead to each finding. */
export class Findings {
  /** The findings, by a key that is equal for duplicates. */
  readonly #found = new Map<string, Found>()

  /** Whether a page error, a crash, a wrong URL or a leak was found. */
  get hasFailure(): boolean {
    return [...this.#found.values()].some(({ ofNavigation }) => !ofNavigation)
  }

  has(key: string): boolean {
    return this.#found.has(key)
  }

  add(key: string, found: Found): void {
    if (!this.#found.has(key)) this.#found.set(key, found)
  }

  addOfNavigation(ofNavigation: NavigationFinding, recording: Recording): void {
    const id = identify(ofNavigation)
    const message = withoutBackticks(ofNavigation.message)
    const found: Found = { kind: ofNavigation.kind, message, ofNavigation, recording }
    const onSeen = (seen: NavigationFinding) => {
      found.lastSeen = { message: withoutBackticks(seen.message), ofNavigation: seen }
    }
    found.failure = { kind: 'finding', message, id, onSeen }
    this.add(id, found)
  }

  async shrink(app: ChromeApp, options: ShrinkFindingsOptions) {
    const { writes } = app
    const doubts: string[] = []
    const notes: string[] = []
    const findings: ExploreFinding[] = []
    // A recording of a press needs a tab that is loaded specially for it, so those findings come last.
    const found = [...this.#found.values()].sort((a, b) => Number(isWhole(a.recording)) - Number(isWhole(b.recording)))
    for (const one of found) {
      const { failure, ...finding } = one
      const { leak } = finding
      const mayShrink = failure && findings.length < MAX_SHRUNK && !options.isOutOfTime?.()
      const isSuspect = !!leak && mayFollowFailure(leak, writes)
      if (leak && (mayAwaitReply(leak, writes) || (isSuspect && !mayShrink))) {
        doubts.push(doubtOn(leak, writes))
        continue
      }
      const shrink = async () => {
        if (!mayShrink) return undefined
        options.onShrink?.(finding.message)
        const { replaySetup } = planReplay(finding.recording, options.secrets ?? {}, 'live')
        const settingUp = replaySetup ? app.setUpNextLoad(replaySetup, true) : Promise.resolve()
        // If the tab crashes now, the findings so far must not be lost.
        return settingUp
          .then(() => shrinkRecording(app, finding.recording, failure, options))
          .catch((error: unknown) => void doubts.push(`Shrinking failed: ${messageOf(error)}`))
      }
      const shrunk = await (isSuspect ? whileWritesSucceed(writes, shrink) : shrink())
      const recording = shrunk ?? finding.recording
      if (isSuspect && !shrunk) notes.push(noteOn(leak))
      else
        findings.push({
          ...finding,
          ...(shrunk && one.lastSeen),
          recording,
          isShrunk: !!shrunk || recording.steps.length === 0,
        })
    }

    return { findings, doubts, notes }
  }
}
