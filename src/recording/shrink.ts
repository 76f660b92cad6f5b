import { commandIn, isBrowserStep, type Step } from './format.ts'

/** Runs the steps. If they fail in the way that is looked for, it gives those that it took, as they went. */
export type Attempt = (steps: Step[]) => Promise<Step[] | undefined>

/** What an attempt reads of the steps. The rest it writes anew, and must not make the same steps look untried. */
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

  /** Removes runs of `size` steps. */
  async cutRuns(size: number): Promise<void> {
    for (let from = 0; from < this.best.length;) {
      if (!(await this.tryWithout(from, Math.min(from + size, this.best.length)))) from += size
    }
  }

  /** Removes detours: runs that end on the screen that they began on, of which often no part can go alone. */
  async cutDetours(startPath: string | undefined): Promise<void> {
    for (let from = 0; from < this.best.length; from++) {
      const path = from === 0 ? startPath : this.best[from - 1]!.expect
      const ends = () =>
        this.best.flatMap(({ expect }, index) => (index >= from && path && expect === path ? index + 1 : []))
      // The longest first, then ever shorter ones.
      for (let left = ends(); left.length > 0;) {
        left = (await this.tryWithout(from, left.at(-1)!)) ? ends() : left.slice(0, left.length >> 1)
      }
    }
  }
}

/** A saved tree in a Back step would carry the app to the failure, and hide the steps that lead there. */
function withoutShortcut(step: Step): Step {
  if (!isBrowserStep(step) || step.type === 'browserLoad') return step
  const { tree: _tree, url: _url, ...bare } = step
  return bare
}

export interface ShrinkOptions {
  /** The active path before the first step. */
  startPath?: string | undefined
  /** The attempt holds each step to its `expect`, so that only whole detours are likely to go. */
  isStrict?: boolean
  /** Is asked before each attempt. Once it is true, the shortest so far is given. */
  isOutOfTime?: (() => boolean) | undefined
}

/** Cuts failing steps down until none of them can go. */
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
