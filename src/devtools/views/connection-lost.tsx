import { useEffect, useState } from 'react'
import type { Panel } from '../model/panel.ts'
import { Banner, Link } from '../parts/controls.tsx'

/**
 * The delay before the banner appears, which is longer than most reloads. A banner that appeared at each reload would
 * move the controls under the pointer.
 */
const HELD_BACK = 1_500

export function ConnectionLost({ panel }: { panel: Panel }) {
  const { refusal } = panel.follower.connection
  const [isShown, setShown] = useState(false)
  useEffect(() => {
    const timer = setTimeout(setShown, HELD_BACK, true)
    return () => clearTimeout(timer)
  }, [])
  return (
    isShown && (
      <Banner tone="warning">
        <span>
          {refusal ?? 'Connection lost: the app’s page was reloaded, left or closed.'} This is what it last showed.{' '}
          {refusal === undefined && panel.host.attacher && (
            <Link onClick={() => panel.setAttaching(true)}>Inspect this page</Link>
          )}
        </span>
      </Banner>
    )
  )
}
