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

/** Keeps an error in the node that threw it. */
export class ScreenBoundary extends Component<
  { id: number; component?: unknown; children: ReactNode },
  { failure?: [error: unknown] }
> {
  static override contextType = PresenterContext
  declare context: ContextType<typeof PresenterContext>
  override state: { failure?: [error: unknown] } = {}

  /** The error that the user last tried again after. */
  #retried: [error: unknown] | undefined

  static getDerivedStateFromError(error: unknown): object {
    return { failure: [error] }
  }

  override componentDidCatch(error: unknown): void {
    const { engine } = this.context!
    const during = `view of "${engine.coordinators.get(this.props.id)?.route}"`
    // Listeners hear of it only when the queue is run.
    engine.enqueue(() => engine.bus.report(error, during))
    const retried = this.#retried
    if (!retried) return
    // A lazy component further in throws the very error that it has kept. An import fails with a `TypeError`.
    const isChunk = hasFailed(this.props.component) || (error === retried[0] && error instanceof TypeError)
    // The browser remembers the failure, or a release has removed the chunk. History brings the tree back after a reload.
    if (isChunk && engine.history)
      fetch(location.href, { method: 'HEAD' }).then(
        () => location.reload(),
        () => {},
      )
  }

  readonly #retry = () => {
    // The button that was pressed is about to go.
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
