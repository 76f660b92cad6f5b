// The entry point for heap analysis. A page imports `watcher.ts` and `react-components.ts` directly, so its bundle has
// none of this code.
export type { Cause } from './holder-kinds.ts'
export { explainLeaks, type Explanation, type LeakReport } from './explain-leaks.ts'
export { HeapSnapshotError, type HeapGraph } from '../heap/heap-graph.ts'
export { createHeapSnapshotReader, readHeapSnapshot } from '../heap/read-heap-snapshot.ts'
export type { SourceLocation } from '../../source-maps/scripts.ts'
