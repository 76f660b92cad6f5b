import { Component, useMemo, type ReactNode } from 'react'
import { sameValue } from '../core/values/values.ts'
import { CollapsedContext, LooksContext, PresenterContext, useStoreValue } from './contexts.ts'
import type { Looks, NavigationViewProps } from './navigation-view-props.ts'
import { NodeView } from './rendering/node-view.tsx'
import { checkReactVersion } from './react-version.ts'
import { Presenter } from './transitions/presenter.ts'
import { WHOLE_TREE } from './rendering/tree-store.ts'
import type { View } from './view.ts'

interface CommitsProps extends Pick<NavigationViewProps, 'documentTitle'> {
  readonly presenter: Presenter
  readonly looks: Looks
  readonly children: ReactNode
}

/**
 * Calls the presenter before and after each commit. This is a class because no hook runs just before React changes the
 * DOM.
 */
class Commits extends Component<CommitsProps> {
  #disconnect: (() => void) | undefined

  override componentDidMount(): void {
    this.#disconnect = this.props.presenter.connect(this)
  }

  override getSnapshotBeforeUpdate(): object {
    return [this.props.presenter.prepare(this.props.looks)]
  }

  override componentDidUpdate(_props: unknown, _state: unknown, snapshot: (() => void)[]): void {
    // React keeps the snapshot array, so remove the callback from it: the callback references the old screens.
    snapshot.pop()?.()
  }

  override componentWillUnmount(): void {
    this.#disconnect?.()
  }

  override render(): ReactNode {
    return this.props.children
  }
}

/**
 * Renders on every change of the tree. It is separate from `NavigationView`, so that `children` stays the same after a
 * command and React skips them.
 */
function EveryChange(props: CommitsProps): ReactNode {
  useStoreValue(props.presenter, WHOLE_TREE, props.presenter.store.version)
  return <Commits {...props} />
}

function byRoute(views: readonly View[]): Map<string, View> {
  const found = new Map<string, View>()
  for (const view of views) {
    if (found.has(view.route)) throw new Error(`"${view.route}" is in \`views\` twice.`)
    found.set(view.route, view)
  }
  return found
}

/** These props make React leave the server's HTML inside an element unchanged. */
const NOT_HYDRATED = { suppressHydrationWarning: true, dangerouslySetInnerHTML: { __html: '' } }

/**
 * The `unlike` phase occurs only during hydration, when the client's tree differs from the server's. The server had
 * only the URL, but the history has restored more.
 */
type Phase = 'tree' | 'pending' | 'unlike'

function usePhase(presenter: Presenter): Phase {
  const { history, state } = presenter.engine
  const read = () => (presenter.isPending() ? 'pending' : 'tree')
  return useStoreValue<Phase>(presenter, WHOLE_TREE, read, () =>
    history && !sameValue(history.served, state.root) ? 'unlike' : read(),
  )
}

let presenterCount = 0

/** Renders a navigator's tree, filling the element that it is put in. */
export function NavigationView(props: NavigationViewProps): ReactNode {
  checkReactVersion()
  const {
    navigator,
    views,
    modals,
    errorView,
    pendingView = <div className="navscope-pending" role="progressbar" aria-label="Loading" />,
    transition,
    documentTitle,
    className = '',
    ...rest
  } = props
  const [presenter, key] = useMemo(() => [new Presenter(navigator), ++presenterCount], [navigator])
  const looks = useMemo(
    () => ({ views: byRoute(views), modals, errorView, transition }),
    [views, modals, errorView, transition],
  )
  const phase = usePhase(presenter)
  return (
    <EveryChange key={key} presenter={presenter} looks={looks} documentTitle={documentTitle}>
      <PresenterContext value={presenter}>
        <LooksContext value={looks}>
          <CollapsedContext value={false}>
            <div
              {...rest}
              className={`navscope ${className}`.trim()}
              ref={presenter.watchInput}
              {...(phase === 'unlike'
                ? NOT_HYDRATED
                : { children: phase === 'pending' ? pendingView : <NodeView id={navigator.state.root.id} /> })}
            />
          </CollapsedContext>
        </LooksContext>
      </PresenterContext>
    </EveryChange>
  )
}
