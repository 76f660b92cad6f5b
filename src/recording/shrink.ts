import { commandIn, isBrowserStep, type Step } from './format.ts'

/**
 * Runs the steps. If they fail in the wanted way, returns the steps that ran, with their new results. Otherwise returns
 * undefined.
 */
export type Attempt = (steps: Step[]) => Promise<Step[] | undefined>

/**
 * Returns a key made of the fields that an attempt reads. An attempt rewrites the other fields, and those changes must
 * not make the same steps look untried.
 */
const identify = (steps: Step[]) => JSON.stringify(steps.map((step) => [commandIn(step), step.at, step.behind]))

class Search {
  best: Step[]
  readonly #attempt: Attempt
  readonly #passing = new Set<string>()
  readonly #isOutOfTime: () => boolean

  constructor(steps: Step[], attempt: Attempt, isOutOfTime = () => false) {
    this.#isOutOfTime = isOutOfTime
    this.best = steps
    this.#attempt = attempt
  }

  async tryInstead(steps: Step[]): Promise<boolean> {
    if (this.#isOutOfTime()) return false
    const key = identify(steps)
    const failing = this.#passing.has(key) ? undefined : await this.#attempt(steps)
    if (failing) this.best = failing
    else this.#passing.add(key)
    return !!failing
  }

  tryWithout(from: number, to: number): Promise<boolean> {
    return this.tryInstead(this.best.toSpliced(from, to - from))
  }

  /** Tries to remove each sequence of `size` steps. */
  async cutRuns(size: number): Promise<void> {
    for (let from = 0; from < this.best.length;) {
      if (!(await this.tryWithout(from, Math.min(from + size, this.best.length)))) from += size
    }
  }

  /**
   * Tries to remove detours: sequences of steps that end on the screen where they began. Often a detour can be removed
   * only as a whole.
   */
  async cutDetours(startPath: string | undefined): Promise<void> {
    for (let from = 0; from < this.best.length; from++) {
      const path = from === 0 ? startPath : this.best[from - 1]!.expect
      const ends = () =>
        this.best.flatMap(({ expect }, index) => (index >= from && path && expect === path ? index + 1 : []))
      // Try the longest detour first, then shorter ones.
      for (let left = ends(); left.length > 0;) {
        left = (await this.tryWithout(from, left.at(-1)!)) ? ends() : left.slice(0, left.length >> 1)
      }
    }
  }
}

/**
 * Removes the saved tree and URL from a browser step such as Back. The tree would take the app straight to the failure,
 * and hide the steps that lead there.
 */
function withoutShortcut(step: Step): Step {
  if (!isBrowserStep(step) || step.type === 'browserLoad') return step
  const { tree: _tree, url: _url, ...bare } = step
  return bare
}

export interface ShrinkOptions {
  /** The active path before the first step. */
  startPath?: string | undefined
  /** Set if the attempt checks each step's `expect`, so that usually only whole detours can be removed. */
  isStrict?: boolean
  /** Called before each attempt. Once it returns true, the shortest failing steps so far are returned. */
  isOutOfTime?: (() => boolean) | undefined
}

/** Removes steps from a failing sequence until no step can be removed without losing the failure. */
export async function shrinkSteps(
  steps: Step[],
  attempt: Attempt,
  { startPath, isStrict, isOutOfTime }: ShrinkOptions = {},
): Promise<Step[]> {
  const search = new Search(steps, attempt, isOutOfTime)
  const bare = steps.map(withoutShortcut)
  if (identify(bare) !== identify(steps)) await search.tryInstead(bare)
  if (isStrict) await search.cutDetours(startPath)
  for (let size = steps.length; size > 2;) {
    size = Math.ceil(Math.min(size, search.best.length) / 2)
    if (size > 1) await search.cutRuns(size)
  }
  for (let before = Infinity; search.best.length < before;) {
    before = search.best.length
    await search.cutRuns(1)
    await search.cutDetours(startPath)
  }
  return search.best
}
