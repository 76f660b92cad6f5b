import { hasTabs } from '../containers/declared.ts'
import type { Change } from '../tree/diff.ts'
import type { Delivery } from '../reducer/draft.ts'
import { reject } from '../commands/rejection.ts'
import { validate } from '../declarations/schema.ts'
import type { NavigationNode } from '../tree/tree.ts'
import type { Host } from './host.ts'
import type { Job } from './job.ts'
import { runAction } from './tab-taps.ts'

/**
 * Finds the receiver of a delivery, and returns a function that delivers it after the tree has changed. Rejects if
 * there is no receiver, which is why this function must run before the change.
 */
export function prepareDelivery(host: Host, job: Job, delivery: Delivery, change: Change): () => unknown {
  const { coordinators, bus } = host
  switch (delivery.type) {
    case 'result':
      return () => {}
    case 'value':
      return () => coordinators.get(delivery.id)?.call('receive', delivery.value)
    case 'tabAction':
      return () => {
        if (hasTabs) runAction(host, delivery.id, delivery.route)
      }
    case 'effect': {
      const [, handler, faultIn] =
        host.options.effects?.findLast(([name]) => name === delivery.name) ??
        reject('impossible', 'nothing handles it. List a handler in `effects`.')
      const fault = faultIn?.(delivery.payload)
      if (fault) reject('bad-params', fault)
      return () =>
        host.tooling?.mutesEffects?.() ||
        bus.attempt(`effect "${delivery.name}"`, () => handler(delivery.payload as never))
    }
    case 'send': {
      const hook = `message ${delivery.name}` as const
      // Skip the sender, so that a handler can send the same message further up. Also skip an ancestor that has not
      // started yet or is about to finish, which can happen in a batch.
      const takes = ({ id }: NavigationNode) =>
        id !== job.from?.id &&
        coordinators.get(id)?.handlers(hook).length &&
        !change.finished.some((node) => node.id === id)
      const { id } =
        delivery.from.findLast(takes) ??
        reject('impossible', "no ancestor handles it. Use self.on in a parent's start.")
      const taker = coordinators.get(id)!
      const payload = validate(taker.handlers(hook)[0]!.schema, delivery.payload, 'payload')
      return () => taker.call(hook, payload)
    }
  }
}
