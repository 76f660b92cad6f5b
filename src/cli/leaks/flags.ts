import type { RouteChoice } from '../../automation/explore/route-choice.ts'
import type { AppFlags, LeakFlags } from '../app-flags.ts'
import type { TimeLimitFlags } from '../time-limit.ts'

/** The options of `navscope leaks`. */
export interface Flags extends AppFlags, LeakFlags, RouteChoice, TimeLimitFlags {
  repeat: number
  failOnUnreached?: true
  interact?: true
  strict?: true
  confirm?: string
  reporter?: string[]
  sourceRoot?: string
  baseline?: string
  updateBaseline?: string
}
