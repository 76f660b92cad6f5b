import type { Panel } from '../../model/panel.ts'
import { Banner, Link } from '../../parts/controls.tsx'
import { counted } from '../../parts/wording.tsx'

/**
 * A banner, shown in every view, that says that a whole recording is running or that the page was loaded for a replay.
 */
export function WholeBanner({ panel }: { panel: Panel }) {
  const { whole, isInReplay } = panel.follower.status ?? {}
  if (isInReplay)
    return (
      <Banner tone="warning">
        <span>
          This page was loaded for a replay. It has storage of its own, and yours is untouched.{' '}
          <Link onClick={() => panel.attempt(() => panel.recordings.giveBack())}>Give the page back</Link>
        </span>
      </Banner>
    )
  if (!whole?.isOn) return null
  return (
    <Banner tone="warning">
      <span>
        Recording everything: your clicks and typing, the page’s storage, and {counted(whole.answers, 'answer')} of the
        server’s. <Link onClick={() => panel.attempt(() => panel.call('pointAtWrong', {}))}>This is wrong</Link> ·{' '}
        <Link onClick={() => panel.attempt(() => panel.recordings.stop())}>Stop</Link>
      </span>
    </Banner>
  )
}
