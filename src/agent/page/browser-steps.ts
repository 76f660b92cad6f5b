import { pause } from '../../bridge/clock.ts'
import type { Step } from '../../recording/format.ts'
import { listen, listenToWindow } from './listen.ts'
import { browserNavigation, pageLoad } from './traversals.ts'

export const pageAddress = () => location.pathname.replace(/^\/+/, '/') + location.search + location.hash

function moveBy(delta: number): Step {
  const count = Math.abs(delta)
  return { type: delta < 0 ? 'browserBack' : 'browserForward', ...(count > 1 && { count }) }
}

/**
 * Returns the step by which the user reached this page. `left` is the index of the history entry that the user left.
 */
export function arrivalStep(left: number | undefined): Step {
  const load = pageLoad()
  const delta = (browserNavigation()?.currentEntry?.index ?? NaN) - (left ?? NaN)
  const isMove = load?.type === 'back_forward' || (load?.loadEventEnd ?? 0) > 0
  const step = isMove && delta ? moveBy(delta) : { type: load?.type === 'reload' ? 'reload' : 'browserLoad' }
  return { ...step, url: pageAddress() }
}

export interface BrowserListener {
  /** The user has pressed Back or Forward, within this page. */
  onMove: (step: Step) => void
  /** The app is loading another page. */
  onLoad: (url: URL, isPost: boolean) => void
}

/** Reports the user's history moves and the app's page loads. Returns a function that stops watching. */
export function watchBrowser({ onMove, onLoad }: BrowserListener): () => void {
  return listen(browserNavigation(), {
    navigate({ navigationType, userInitiated, destination, downloadRequest, formData }) {
      if (navigationType === 'traverse' && userInitiated) {
        if (destination.sameDocument) onMove(moveBy(destination.index - navigation.currentEntry!.index))
      } else if (!destination.sameDocument && downloadRequest === null && /^https?:/.test(destination.url))
        onLoad(new URL(destination.url), !!formData)
    },
  })
}

/**
 * Reloads without a `beforeunload` prompt, which would hang a replay. Waits briefly, so that the agent can send its
 * response first.
 */
export function reloadSoon(prepare?: () => void): void {
  listenToWindow({ beforeunload: (event) => event.stopImmediatePropagation() })
  void pause(50).then(() => {
    prepare?.()
    location.reload()
  })
}
