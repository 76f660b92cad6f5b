import { setImmediate } from 'node:timers/promises'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'

setFlagsFromString('--expose-gc')
const gc = runInNewContext('gc')

/** A real collection, in a task of its own so that no WeakRef is still keeping its target. */
export async function collect() {
  await setImmediate()
  gc()
}

export async function judgeAfterCollection(watcher) {
  const ticket = watcher.arm()
  await collect()
  return watcher.judge(ticket)
}
