import { memo, Suspense, useCallback, useContext, type ComponentType, type ReactNode } from 'react'
import { hasSplits } from '../../core/containers/declared.ts'
import { layersOf } from '../../core/tree/tree.ts'
import { LooksContext, NodeIdContext, useNodeValue, usePresenter } from '../contexts.ts'
import { Dialog } from '../modals/dialog.tsx'
import { Host } from './host.tsx'
import { ErrorView, ScreenBoundary } from './screen-boundary.tsx'
import { SplitHost } from './split-host.tsx'
import { WHOLE_TREE } from './tree-store.ts'
import type { ViewProps } from '../view.ts'

const renderChild = (id: number, hidden: boolean) => <NodeView key={id} id={id} hidden={hidden} />

/** This component is separate from the node's element, so that covering a screen does not render the screen again. */
const NodeContent = /* @__PURE__ */ memo(function NodeContent({ id }: { id: number }) {
  const { views } = useContext(LooksContext)
  const coordinator = usePresenter().engine.coordinators.get(id)
  const params = useNodeValue(id, (self) => self.params)
  if (!coordinator) return null
  const { route, model, failure } = coordinator
  const view = views.get(route)
  const Screen = view?.component as ComponentType<ViewProps> | undefined
  const { kind } = coordinator.node
  const DefaultHost = hasSplits && kind === 'split' ? SplitHost : Host
  const host = kind !== 'screen' && <DefaultHost renderChild={renderChild} />
  if (host && !Screen) return host
  if (failure) return <ErrorView error={failure.error} />
  if (!Screen) throw new Error(`The screen "${route}" has no view. Add view(${route}, Component) to \`views\`.`)
  return (
    <Suspense fallback={view!.fallback}>
      <Screen params={params} model={model} {...(host && { children: host })} />
    </Suspense>
  )
})

function Modal({ id }: { id: number }): ReactNode {
  const { engine } = usePresenter()
  const { modals, views } = useContext(LooksContext)
  const kind = useNodeValue(id, (self) => self.node.as)
  const isOpen = useNodeValue(id, (self) => layersOf(engine.state.root).includes(self.node), WHOLE_TREE)
  const dismiss = useCallback(() => void engine.coordinators.get(id)?.dismiss(), [engine, id])
  if (!kind) return null
  const ModalHost =
    views.get(engine.coordinators.get(id)!.route)?.host ??
    (modals && Object.hasOwn(modals, kind) ? modals[kind]! : Dialog)
  return (
    <NodeIdContext value={id}>
      <ScreenBoundary id={id}>
        <ModalHost kind={kind} isOpen={!!isOpen} dismiss={dismiss}>
          <NodeView id={id} />
        </ModalHost>
      </ScreenBoundary>
    </NodeIdContext>
  )
}

/**
 * Renders one node, and the modal that the node presents. An app's own container renders a `NodeView` for each child
 * from `useChildren()`.
 */
export const NodeView = /* @__PURE__ */ memo(function NodeView(props: {
  readonly id: number
  /** Hides the node and makes it inert, but keeps its state. */
  readonly hidden?: boolean
}): ReactNode {
  const { id, hidden } = props
  const { engine, nodes, heights } = usePresenter()
  const { views } = useContext(LooksContext)
  const modalId = useNodeValue(id, (self) => self.node.modal?.id ?? 0)
  const opened = useNodeValue(id, (self) => self.opened)
  const mount = useCallback(
    (element: HTMLDivElement) => {
      nodes.set(id, { ...nodes.get(id), element })
      const unwatch = heights.watch(element)
      return () => {
        unwatch()
        // StrictMode detaches a new element and attaches it again. Delay the deletion, so that the node keeps its
        // `source`.
        if (engine.coordinators.has(id)) queueMicrotask(() => nodes.get(id)?.element.isConnected || nodes.delete(id))
        else nodes.delete(id)
      }
    },
    [engine, nodes, heights, id],
  )
  const coordinator = engine.coordinators.get(id)
  if (!coordinator) return null
  return (
    <NodeIdContext value={id}>
      <div
        ref={mount}
        className={`navscope-node navscope-${coordinator.node.kind}`}
        data-navscope-id={id}
        data-route={coordinator.route}
        data-opened={opened}
        hidden={hidden}
        inert={hidden}
        tabIndex={coordinator.node.kind === 'screen' ? -1 : undefined}
      >
        <ScreenBoundary id={id} component={views.get(coordinator.route)?.component}>
          <NodeContent id={id} />
        </ScreenBoundary>
      </div>
      {!!modalId && <Modal key={modalId} id={modalId} />}
    </NodeIdContext>
  )
})
