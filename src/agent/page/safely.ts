import { messageOf } from '../../core/commands/rejection.ts'

/** The tooling never throws into the app. */
export function safely<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch (error) {
    console.warn(`Navscope's inspector failed, and the app carries on: ${messageOf(error)}`)
    return undefined
  }
}
