import { Component, useContext, type ContextType, type ReactNode } from 'react'
import { messageOf } from '../../core/commands/rejection.ts'
import { LooksContext, NodeIdContext, PresenterContext, usePresenter } from '../contexts.ts'
import { forgetFailure, hasFailed } from './lazy-chunk.ts'
import type { ErrorViewProps } from '../view.ts'

export function ErrorView({ error, retry }: ErrorViewProps): ReactNode {
  const { errorView: Own } = useContext(LooksContext)
  const self = usePresenter().engine.coordinators.get(useContext(NodeIdContext))
  if (Own) return <Own error={error} retry={retry} />
  return (
    <div role="alert" className="navscope-error">
      <h1>This screen could not be shown</h1>
      <p>{messageOf(error)}</p>
      {retry && <button onClick={retry}>Try again</button>}
      {self?.canGoBack() && <button onClick={() => self.back()}>Back</button>}
    </div>
  )
}

/** An error boundary that confines an error to the node that threw it. */
export class ScreenBoundary extends Component<
  { id: number; component?: unknown; children: ReactNode },
  { failure?: [error: unknown] }
> {
  static override contextType = PresenterContext
  declare context: ContextType<typeof PresenterContext>
  override state: { failure?: [error: unknown] } = {}

  /** The error that was showing when the user last pressed "Try again". */
  #retried: [error: unknown] | undefined

  static getDerivedStateFromError(error: unknown): object {
    return { failure: [error] }
  }

  override componentDidCatch(error: unknown): void {
    const { engine } = this.context!
    const during = `view of "${engine.coordinators.get(this.props.id)?.route}"`
    // Report through the queue, because listeners receive events only when the queue runs.
    engine.enqueue(() => engine.bus.report(error, during))
    const retried = this.#retried
    if (!retried) return
    // Detect a chunk that failed to load again. A nested lazy component throws the same error object as before, and a
    // failed import is a `TypeError`.
    const isChunk = hasFailed(this.props.component) || (error === retried[0] && error instanceof TypeError)
    // Either the browser has cached the failure, or a new release has removed the chunk. So reload the page if the
    // server answers. The history restores the tree after the reload.
    if (isChunk && engine.history)
      fetch(location.href, { method: 'HEAD' }).then(
        () => location.reload(),
        () => {},
      )
  }

  readonly #retry = () => {
    // Move the focus to the node, because the pressed button is about to be removed.
    this.context!.nodes.get(this.props.id)?.element.focus()
    this.#retried = this.state.failure
    forgetFailure(this.props.component)
    this.setState({ failure: undefined })
  }

  override render(): ReactNode {
    const { failure } = this.state
    return failure ? <ErrorView error={failure[0]} retry={this.#retry} /> : this.props.children
  }
}
