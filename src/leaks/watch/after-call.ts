import { patch } from '../../core/patch.ts'

const undos: (() => void)[] = []

/** Has `unhookAll` call `undo`. */
export const onUnhook = (undo: () => unknown) => void undos.push(undo)

export function unhookAll(): void {
  for (const undo of undos.splice(0).reverse()) undo()
}

/** Tells `listener` of each call of a method that has returned, and `before` of its start, until `unhookAll`. */
export function afterCall<Self, Args extends unknown[]>(
  owner: object | undefined,
  name: string,
  listener: (self: Self, args: Args, result: unknown) => void,
  before?: (self: Self, args: Args) => void,
): void {
  const undo = patch(owner as Record<string, (...args: unknown[]) => unknown>, name, function (call, ...args) {
    before?.(this as Self, args as Args)
    const result = call(...args)
    listener((this ?? globalThis) as Self, args as Args, result)
    return result
  })
  undos.push(undo)
}
