import { Component, useSyncExternalStore, type KeyboardEvent, type ReactNode } from 'react'
import { messageOf } from '../../core/commands/rejection.ts'
import type { Panel } from '../model/panel.ts'
import { Banner, Empty, Tool } from '../parts/controls.tsx'
import { ConnectionLost } from './connection-lost.tsx'
import { MainToolbar } from './main-toolbar.tsx'
import { NoApp } from './no-app.tsx'
import { ReviewToolbar } from './recording/review-toolbar.tsx'
import { UnsavedList } from './recording/unsaved-list.tsx'
import { WholeBanner } from './recording/whole-banner.tsx'
import { Workspace } from './workspace.tsx'

/** An error boundary, because data from the page is untrusted and may fail to render. */
class Boundary extends Component<{ children: ReactNode }, { failure?: string | undefined }> {
  override state: { failure?: string | undefined } = {}

  static getDerivedStateFromError = (error: unknown) => ({ failure: messageOf(error) })

  override render() {
    if (this.state.failure === undefined) return this.props.children
    return (
      <Empty title="This could not be drawn">
        <p>{this.state.failure}</p>
        <button type="button" className="button" onClick={() => this.setState({ failure: undefined })}>
          Try again
        </button>
      </Empty>
    )
  }
}

export function PanelView({ store }: { store: Panel }) {
  const { panel } = useSyncExternalStore(store.subscribe, store.snapshot)
  const { follower, choices, recordings } = panel
  const { agent, fault, status } = follower
  const { review } = panel.host
  const advice = follower.connection.versionAdvice('the Navscope extension')

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Escape' || !panel.showsApp || !(choices.life || choices.change || choices.step !== undefined))
      return
    // Otherwise DevTools handles Escape, and opens its drawer.
    event.preventDefault()
    event.stopPropagation()
    panel.choose({ life: undefined, change: undefined, step: undefined })
  }

  return (
    <div
      className="frame"
      onKeyDown={onKeyDown}
      onDragOver={(event) => event.preventDefault()}
      onDrop={(event) => {
        const [file] = event.dataTransfer.files
        if (!file) return
        event.preventDefault()
        panel.attempt(() => panel.importFile(file))
      }}
    >
      <h1 className="unseen">Navscope</h1>
      {review ? <ReviewToolbar panel={panel} /> : <MainToolbar panel={panel} />}
      {advice && <Banner tone="error">{advice}</Banner>}
      {panel.showsApp && (
        <>
          {fault && <Banner tone="error">{fault}</Banner>}
          {!agent && <ConnectionLost panel={panel} />}
          {agent && status?.notice && <Banner tone="warning">{status.notice}</Banner>}
          {agent && <WholeBanner panel={panel} />}
        </>
      )}
      {!review && (
        <UnsavedList panel={panel} drafts={recordings.drafts} onOpen={(draft) => recordings.openDraft(draft)} />
      )}
      {choices.problem && (
        <Banner tone="error">
          <span className="problem">{choices.problem}</span>
          <Tool icon="close" label="Dismiss" onClick={() => panel.choose({ problem: undefined })} />
        </Banner>
      )}
      <Boundary>
        {panel.showsApp || recordings.player ? (
          <Workspace panel={panel} />
        ) : (
          !advice && !review && <NoApp panel={panel} />
        )}
      </Boundary>
    </div>
  )
}
