import { patch } from '../../core/patch.ts'

const undos: (() => void)[] = []

/** Has `unhookAll` call `undo`, unless `owner` has gone by then. `undo` must not hold it. */
export function onUnhook(owner: object, undo: (owner: object) => void): void {
  undos.push(whenAlive(new WeakRef(owner), undo))
}

const whenAlive = (ref: WeakRef<object>, undo: (owner: object) => void) => () => {
  const owner = ref.deref()
  if (owner) undo(owner)
}

export function unhookAll(): void {
  for (const undo of undos.splice(0).reverse()) undo()
}

/** Tells `listener` of each call of a method that has returned, and `before` of its start, until `unhookAll`. */
export function afterCall<Self, Args extends unknown[]>(
  owner: object | undefined,
  name: string,
  listener: (self: Self, args: Args, result: unknown) => void,
  before?: (args: Args) => void,
): void {
  const undo = patch(owner as Record<string, (...args: unknown[]) => unknown>, name, function (call, ...args) {
    before?.(args as Args)
    const result = call(...args)
    listener((this ?? globalThis) as Self, args as Args, result)
    return result
  })
  undos.push(undo)
}
