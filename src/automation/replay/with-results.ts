import type { ReplayTarget, StepResult } from '../../recording/replay-target.ts'

/** Wraps `target`, so that each call that returns a step's result goes through `around`. */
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
