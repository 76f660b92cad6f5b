/* The panel replays in the user's own tab, and restores the tab afterwards. */
import { patch } from '../../core/patch.ts'
import { recordedPolicy, type Policy } from '../../network/policy.ts'
import type { ReplayAnswer, StoredData } from '../../recording/whole/parts.ts'
import type { ReplaySetup } from '../../recording/whole/replay-setup.ts'
import { pageAddress } from '../page/browser-steps.ts'
import { clearShelf, putAll, readShelf } from '../storage/own-database.ts'
import { createSandboxDatabases, enterSandbox, type Sandbox } from '../storage/sandbox.ts'
import { readWebStorage, writeWebStorage } from '../storage/web-storage.ts'
import type { WholeReplayer } from './whole-replayer.ts'

export interface Loan {
  /** The history entry at which the user was. */
  home: { url: string; state: unknown }
  /** Undefined in a replay against the live server. */
  policy: Policy | undefined
  sandbox: Sandbox
  /** The storage that the recording began with. It is cleared once the replay's first page has written it. */
  storage: StoredData | undefined
  /** Whether the user has databases on this origin. A worker runs outside the sandbox, and could reach them. */
  hasOwnDatabases: boolean
}

const SERVICE_WORKER =
  'This site has a service worker, whose requests the panel cannot keep from the server. Unregister it under Application, ' +
  'and press Replay without reloading. Or use `navscope replay`.'

/** In most apps, a window that is wider or narrower by more than this factor has a different layout. */
const OTHER_LAYOUT = 1.5

/** Returns a gap for each recorded setting that the panel cannot reproduce in this tab. */
export function gapsOfTab({ timeZone, locale, viewport }: ReplaySetup): string[] {
  const ratio = (viewport?.width ?? innerWidth) / innerWidth
  const differences = [
    timeZone && timeZone !== Intl.DateTimeFormat().resolvedOptions().timeZone && `The time zone ${timeZone}`,
    locale && locale !== navigator.language && `The language ${locale}`,
  ]
  const gaps = differences.flatMap((one) => (one ? `${one}, which only \`navscope replay\` can give the page.` : []))
  if (Math.max(ratio, 1 / ratio) > OTHER_LAYOUT)
    gaps.push(
      `A window ${viewport!.width} pixels wide. This one has ${innerWidth}. Resize it, or move DevTools to the bottom with ⋮ and Dock side, and replay again.`,
    )
  return gaps
}

export const readReplayAnswers = () => readShelf('answers') as Promise<ReplayAnswer[]>

/**
 * Prepares the replay that the tab's next page will run. `earlier` is the current loan, if this page is already in a
 * replay.
 */
export async function borrowTab({ storage, answers }: ReplaySetup, earlier: Loan | undefined): Promise<Loan> {
  if (answers && (await navigator.serviceWorker?.getRegistrations())?.length) throw new Error(SERVICE_WORKER)
  const { databases = storage && [], ...webStorage } = storage ?? {}
  const prefix = await createSandboxDatabases(databases, !answers)
  await clearShelf('answers')
  await putAll((answers ?? []).map((answer, at) => ['answers', at, answer]))
  return {
    home: earlier?.home ?? { url: pageAddress(), state: history.state },
    policy: answers && recordedPolicy(answers),
    sandbox: answers
      ? { local: {}, session: {}, cookies: {}, prefix }
      : { ...readWebStorage(), cookies: undefined, prefix },
    storage: storage && webStorage,
    hasOwnDatabases:
      earlier?.hasOwnDatabases ?? (await indexedDB.databases()).some(({ name }) => !name?.startsWith('navscope')),
  }
}

/** Call it before the first script of each of the replay's pages and frames. */
export function enterBorrowedTab(loan: Loan, replayer: WholeReplayer, onStored: () => void): void {
  enterSandbox(loan.sandbox, onStored)
  if (loan.storage) writeWebStorage(loan.storage, true)
  loan.storage = undefined
  if (loan.policy) patch(globalThis.ServiceWorkerContainer?.prototype, 'register', () => new Promise(() => {}))
  const idle = () =>
    Object.assign(new EventTarget(), { postMessage() {}, terminate() {}, port: new MessageChannel().port1 })
  const unsafe = [
    ...(loan.hasOwnDatabases ? ['Worker'] : []),
    ...(loan.hasOwnDatabases || loan.policy ? ['SharedWorker'] : []),
  ]
  if (loan.policy && !loan.hasOwnDatabases)
    patch(globalThis, 'Worker', (make, ...args) => {
      replayer.sawGap('The requests of a worker, if it made any. Only `navscope replay` can tell.')
      return make(...args)
    })
  for (const name of unsafe)
    patch(globalThis, name as 'Worker', (_, url) => {
      replayer.sawUnanswered(`the worker ${String(url)}, which only \`navscope replay\` can keep from your own data`)
      return idle() as unknown as Worker
    })
}
