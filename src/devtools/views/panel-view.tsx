import { Component, useSyncExternalStore, type KeyboardEvent, type ReactNode } from 'react'
import { messageOf } from '../../core/rejection.ts'
import type { Panel } from '../model/panel.ts'
import { Banner, Empty, Tool } from '../parts/controls.tsx'
import { Splitter } from '../parts/splitter.tsx'
import { CommandPrompt } from './command-prompt.tsx'
import { ConnectionLost } from './connection-lost.tsx'
import { GraphView } from './graph-view.tsx'
import { MainToolbar } from './main-toolbar.tsx'
import { NoApp } from './no-app.tsx'
import { TabbedViews } from './tabbed-views.tsx'
import { UnsavedList } from './unsaved-list.tsx'
import { WholeBanner } from './whole-banner.tsx'

/** What the page sends is not trusted to be drawable. */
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
  const { agent, page, fault, status } = follower
  const advice = follower.connection.versionAdvice('the Navscope extension')

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Escape' || !(choices.life || choices.change || choices.step !== undefined)) return
    // Otherwise DevTools takes it, and opens its drawer.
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
      <MainToolbar panel={panel} />
      {advice && <Banner tone="error">{advice}</Banner>}
      {fault && <Banner tone="error">{fault}</Banner>}
      {page && !agent && <ConnectionLost panel={panel} />}
      {agent && status?.notice && <Banner tone="warning">{status.notice}</Banner>}
      {agent && <WholeBanner panel={panel} />}
      <UnsavedList panel={panel} />
      {choices.problem && (
        <Banner tone="error">
          <span className="problem">{choices.problem}</span>
          <Tool icon="close" label="Dismiss" onClick={() => panel.choose({ problem: undefined })} />
        </Banner>
      )}
      <Boundary>
        {page || recordings.player ? (
          <Splitter
            first={<GraphView panel={panel} />}
            second={
              <>
                <TabbedViews panel={panel} />
                {agent && <CommandPrompt panel={panel} agent={agent} />}
              </>
            }
          />
        ) : (
          !advice && <NoApp panel={panel} />
        )}
      </Boundary>
    </div>
  )
}
