import { useEffect, useState, useSyncExternalStore } from 'react'
import type { Panel } from '../model/panel.ts'
import { Banner, Link } from '../parts/controls.tsx'
import { counted } from '../parts/wording.tsx'
import { UnsavedList } from '../views/recording/unsaved-list.tsx'
import { setRecordedOrigin } from './recorded-tabs.ts'
import { attachTo, reviewUrl } from './toolbar-host.ts'

interface PopupProps {
  store: Panel
  tabId: number
  /** The address of the tab. */
  app: URL
  /** The origin that the tab was recording when the popup opened, if any. */
  recorded: string | undefined
}

const AGENT_PATIENCE = 20_000

/** Resolves once the panel follows an agent of the tab's page. */
async function connect(panel: Panel, tabId: number): Promise<void> {
  const { connection } = panel.follower
  await attachTo(tabId)
  const refused = new Promise((resolve) => connection.onChange(() => connection.refusal && resolve(undefined)))
  const agent = connection.refusal
    ? undefined
    : await Promise.race([connection.waitForAgent(AGENT_PATIENCE, ({ frame }) => !frame), refused])
  if (agent) return
  const fault = connection.versionAdvice('the Navscope extension') ?? connection.refusal
  throw new Error(
    fault
      ? `${fault} Show this to a developer.`
      : 'The page shows no app yet. Wait until it has loaded, and try again.',
  )
}

/**
 * The toolbar button's popup. It starts a recording, and during a recording lets the tester point at what is wrong, or
 * stop.
 */
export function PopupView({ store, tabId, app, recorded }: PopupProps) {
  const { panel } = useSyncExternalStore(store.subscribe, store.snapshot)
  const { follower, recordings, choices } = panel
  const { whole, isInReplay } = follower.status ?? {}
  const [isBusy, setBusy] = useState(false)
  const [hasActed, setActed] = useState(false)
  const isOn = hasActed ? undefined : follower.status && !!whole?.isOn

  // The recording may also have been started or stopped in DevTools.
  useEffect(() => {
    if (isOn !== undefined) void setRecordedOrigin(tabId, isOn ? app.origin : undefined)
  }, [isOn, tabId, app])

  const doing = (work: () => Promise<unknown>) => () => {
    setBusy(true)
    setActed(true)
    panel.attempt(() => work().finally(() => setBusy(false)))
  }
  const review = (id: number) => chrome.tabs.create({ url: reviewUrl(tabId, app, id), openerTabId: tabId })
  const record = doing(async () => {
    await connect(panel, tabId)
    await recordings.recordEverything()
    await setRecordedOrigin(tabId, app.origin)
    window.close()
  })
  const pointAtWrong = doing(async () => {
    await panel.call('pointAtWrong', {})
    window.close()
  })
  const stop = doing(async () => {
    await recordings.stop()
    await setRecordedOrigin(tabId, undefined)
    await review(whole!.id)
  })

  const problem = choices.problem && <Banner tone="error">{choices.problem}</Banner>
  if (isInReplay)
    return (
      <>
        <h1>This tab is replaying a recording</h1>
        <p>Give the page back in the Navscope panel of DevTools, or close DevTools. Then you can record.</p>
      </>
    )
  if (whole?.isOn)
    return (
      <>
        <h1 className="recording">Recording: {counted(whole.steps, 'step')}</h1>
        <p>When the page shows something wrong, point at it. Alt+Shift+W does the same, and leaves menus open.</p>
        <button type="button" className="button" disabled={isBusy} onClick={pointAtWrong}>
          This is wrong
        </button>
        <button type="button" className="button primary" disabled={isBusy} onClick={stop}>
          Stop and review
        </button>
        {problem}
      </>
    )
  return (
    <>
      <h1>Record a bug</h1>
      {recorded && recorded !== app.origin && (
        <Banner tone="warning">The recording of {recorded} waits, and goes on when this tab is back there.</Banner>
      )}
      <p>
        The page reloads, so finish what you are typing first. Then Navscope records what you do on {app.host}, and what
        the page shows. Passwords are left out, and nothing is uploaded.
      </p>
      <button type="button" className="button primary" disabled={isBusy} onClick={record}>
        Record
      </button>
      {problem}
      <UnsavedList panel={panel} drafts={recordings.unsaved.drafts} onOpen={({ id }) => review(id)} />
      {!follower.agent && (
        <Link disabled={isBusy} onClick={doing(() => connect(panel, tabId))}>
          Look for a recording that was not saved
        </Link>
      )}
    </>
  )
}
