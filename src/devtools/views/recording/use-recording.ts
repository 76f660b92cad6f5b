import { useEffect, useRef, useState } from 'react'
import type { Recording } from '../../../recording/format.ts'
import type { Panel } from '../../model/panel.ts'

/** Each refresh transfers the entire recording, so a burst of commands must not cause one refresh per command. */
const REFRESH_INTERVAL = 200

const EMPTY: Recording = { steps: [] }

/** Returns the open recording, or else the recording that the agent is making. */
export function useRecording(panel: Panel, isWanted: boolean): Recording {
  const { recordings } = panel
  const { agent, status } = panel.follower
  const [live, setLive] = useState(EMPTY)
  const isLive = isWanted && recordings.isFollowing
  const askedAt = useRef(-Infinity)
  useEffect(() => {
    if (!isLive || !agent || !status) return undefined
    const ask = () => {
      askedAt.current = performance.now()
      recordings.shown().then(setLive, () => {})
    }
    const timer = setTimeout(ask, askedAt.current + REFRESH_INTERVAL - performance.now())
    return () => clearTimeout(timer)
  }, [recordings, isLive, agent, status])
  return recordings.isFollowing ? live : recordings.player!.recording
}
