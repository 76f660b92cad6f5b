// The heap side. A page imports `watcher.ts` and `react-components.ts` directly, and so ships none of this.
export type { Cause } from './causes.ts'
export { explainLeaks, type Explanation, type LeakReport } from './explain-leaks.ts'
export { HeapSnapshotError, type HeapGraph } from './heap-graph.ts'
export type { PathStep } from './path-steps.ts'
export {
  createHeapSnapshotReader,
  MAX_SNAPSHOT_BYTES,
  readHeapSnapshot,
  type HeapSnapshotReader,
  type ReadOptions,
} from './read-heap-snapshot.ts'
export type { ScriptInfo, SourceAccess, SourceLocation } from './scripts.ts'
