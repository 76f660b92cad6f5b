import { CommandMethods, commandTo, presentCommand, type PresentOptions } from '../commands/command-methods.ts'
import type { Command } from '../commands/command.ts'
import type { Cause, Outcome } from '../commands/events.ts'
import { backChain } from '../reducer/leave.ts'
import type { Target } from '../routes/destination.ts'
import { addressOf, type AnyRoute } from '../routes/route.ts'
import type { RouteTable } from '../routes/route-table.ts'
import type { Chain } from '../tree/tree.ts'

/** What the command methods need of the engine. `Origin` is the type of the coordinator that a command comes from. */
export interface IssuerHost<Origin> {
  readonly table: RouteTable
  issue(command: Command, from?: Origin, cause?: Cause, extra?: { answer?: (result: unknown) => void }): Outcome
}

/** The implementation of the command methods that the navigator and every coordinator share. */
export abstract class Issuer<Origin> extends CommandMethods {
  abstract readonly host: IssuerHost<Origin>
  /** The coordinator that commands come from. Undefined for the navigator. */
  protected abstract origin(): Origin
  /** The nodes from the root to the node that commands act from. */
  abstract chain(): Chain

  dispatch(command: Command): Outcome {
    return this.host.issue(command, this.origin())
  }

  canGoBack(): boolean {
    return !!backChain(this.chain())
  }

  stackHas(route: AnyRoute): boolean {
    return !!this.chain()
      .findLast((node) => node.kind === 'stack')
      ?.children.some((node) => node.route === route.name)
  }

  open(target: Target, options?: PresentOptions): Outcome {
    return this.dispatch(this.#openCommand(target, options))
  }

  ask<Answer>(target: Target<Answer>, options?: PresentOptions): Promise<Answer | undefined> {
    const command = this.#openCommand(target, options)
    const asked = new Promise((answer) => void this.host.issue(command, this.origin(), undefined, { answer }))
    return asked as Promise<Answer | undefined>
  }

  #openCommand(target: Target, options: PresentOptions = {}): Command {
    const address = addressOf(target)
    const isModal = options.as || options.pushed || this.host.table.entries.get(address.route)?.options.as
    return isModal ? presentCommand(target, options) : commandTo('push', address, options)
  }
}
