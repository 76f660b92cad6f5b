export { expectNoLeaks, findLeaks } from './find-leaks.ts'
export type { LeakOptions } from './leak-options.ts'
export type { Leak } from './verdict.ts'
