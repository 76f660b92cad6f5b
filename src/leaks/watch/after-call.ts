import { patch } from '../../core/patch.ts'

const undos: (() => void)[] = []

/** Has `unhookAll` call `undo`. */
export const onUnhook = (undo: () => unknown) => void undos.push(undo)

export function unhookAll(): void {
  for (const undo of undos.splice(0).reverse()) undo()
}

let depth = 0

/** Runs a hook's own work. */
export function inHook(work: () => void): void {
  depth++
  try {
    work()
  } finally {
    depth--
  }
}

/** Whether the hook that is running was set off by another, as when that adds to a list of the watch's own. */
export const isInnerHook = () => depth > 1

/** Tells `listener` of each call of a method that has returned, and `before` of its start, until `unhookAll`. */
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
