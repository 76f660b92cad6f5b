import type { CommandEntry, WireNode } from '../../bridge/wire.ts'
import { FINDING_TITLES, type Finding } from '../../findings/finding.ts'
import { identify } from '../../findings/navigation-log.ts'
import type { LoggedChange, PageLog } from './page-log.ts'

/** One problem at one place. Repeats only increase `count`. */
export interface Warning {
  readonly id: string
  readonly title: string
  readonly text: string
  readonly count: number
  /** The latest change that showed the problem. */
  readonly change: LoggedChange
  /** The latest finding behind this warning. Undefined for a problem with the navigator's own commands. */
  readonly finding?: Finding
}

type Fault = Pick<Warning, 'title' | 'text'>

const MAX_WARNINGS = 200
/** Users do open the same screen twice. A third copy in a stack means that the app pushes where it should go back. */
const CYCLE = 3

function faultOf({ code, reason, command, from, replayable, status }: CommandEntry): Fault | undefined {
  const subject = typeof command.route === 'string' ? `${command.type} "${command.route}"` : command.type
  if (code === 'repeat')
    return { title: command.type === 'push' ? 'Double push' : 'A command came twice', text: reason ?? subject }
  if (code === 'finished') {
    return {
      title: 'Command from a finished coordinator',
      text: `${from?.path ?? 'A node'} issued ${subject} after it had finished. Stop its timers and requests with its signal.`,
    }
  }
  if (replayable || status === 'rejected') return undefined
  return {
    title: 'Params that cannot be replayed',
    text: `${subject} holds a function, a class instance or a cycle. Pass plain data, such as an id.`,
  }
}

/** Looks at each change for what is likely a bug in the app. */
export class Warnings {
  readonly #found = new Map<string, Warning>()
  /** For each page, how many running nodes have the same parent, route and params. */
  readonly #twins = new WeakMap<PageLog, Map<string, number>>()

  get all(): Warning[] {
    return [...this.#found.values()]
  }

  review(change: LoggedChange): void {
    for (const fault of [this.#cycleIn(change), change.entry && faultOf(change.entry)])
      if (fault) this.#add({ ...fault, id: fault.text, change })
  }

  addFinding(finding: Finding, change: LoggedChange): void {
    this.#add({ id: identify(finding), title: FINDING_TITLES[finding.kind], text: finding.message, change, finding })
  }

  clear(): void {
    this.#found.clear()
  }

  #add(warning: Omit<Warning, 'count'>): void {
    const count = (this.#found.get(warning.id)?.count ?? 0) + 1
    if (count > 1 || this.#found.size < MAX_WARNINGS) this.#found.set(warning.id, { ...warning, count })
  }

  #cycleIn({ page, patch, before, started, entry }: LoggedChange): Fault | undefined {
    const twins = this.#twins.get(page) ?? new Map<string, number>()
    this.#twins.set(page, twins)
    const keyOf = (node: WireNode) => `${node.parentId} ${node.route} ${JSON.stringify(node.params)}`
    const count = (node: WireNode, by: number) => {
      const key = keyOf(node)
      const total = (twins.get(key) ?? 0) + by
      if (total > 0) twins.set(key, total)
      else twins.delete(key)
    }
    for (const node of before) count(node, -1)
    for (const node of patch.put) count(node, 1)
    if (!entry || entry.command.repeat) return undefined
    const again = started.find(({ node }) => node.opened === 'push' && twins.get(keyOf(node))! >= CYCLE)
    return (
      again && {
        title: 'A stack grows in a cycle',
        text: `${again.path} is in its stack ${CYCLE} times or more, with the same params. Go back to it with popTo or navigate.`,
      }
    )
  }
}
