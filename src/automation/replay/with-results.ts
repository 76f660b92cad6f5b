import type { ReplayTarget, StepResult } from '../../recording/replay-target.ts'

/** The same target, with each call that gives a result made by `around`. */
export function withResults(
  target: ReplayTarget,
  around: (step: () => Promise<StepResult>) => Promise<StepResult>,
): ReplayTarget {
  return {
    check: (steps) => target.check(steps),
    begin: (start, upcoming) => around(() => target.begin(start, upcoming)),
    run: (step, upcoming) => around(() => target.run(step, upcoming)),
    end: () => around(() => target.end()),
  }
}
