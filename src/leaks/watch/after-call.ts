import { patch } from '../../core/patch.ts'

const undos: (() => void)[] = []

/** Registers `undo` to be called by `unhookAll`. */
export const onUnhook = (undo: () => unknown) => void undos.push(undo)

export function unhookAll(): void {
  for (const undo of undos.splice(0).reverse()) undo()
}

let depth = 0

/** Runs the work of a hook, and tracks how deeply hooks are nested. */
export function inHook(work: () => void): void {
  depth++
  try {
    work()
  } finally {
    depth--
  }
}

/** Whether the running hook was triggered by another hook, for example one that added to a list of the growth watch. */
export const isInnerHook = () => depth > 1

/** Wraps a method until `unhookAll`. Calls `before` as each call starts, and `listener` when the call has returned. */
export function afterCall<Self, Args extends unknown[]>(
  owner: object | undefined,
  name: string,
  listener: (self: Self, args: Args, result: unknown) => void,
  before?: (self: Self, args: Args) => void,
): void {
  const undo = patch(owner as Record<string, (...args: unknown[]) => unknown>, name, function (call, ...args) {
    const self = (this ?? globalThis) as Self
    if (before) inHook(before.bind(undefined, self, args as Args))
    const result = call(...args)
    inHook(listener.bind(undefined, self, args as Args, result))
    return result
  })
  undos.push(undo)
}
