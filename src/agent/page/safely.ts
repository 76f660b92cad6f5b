import { messageOf } from '../../core/commands/rejection.ts'

/** Runs `work`, and logs a warning if it throws. The tooling must never throw into the app. */
export function safely<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch (error) {
    console.warn(`Navscope's inspector failed, and the app carries on: ${messageOf(error)}`)
    return undefined
  }
}
