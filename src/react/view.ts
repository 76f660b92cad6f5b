import type { ComponentType, ReactNode } from 'react'
import type { AnyRoute, ModelOf, ParamsOf } from '../core/routes/route.ts'
import type { ModalKind } from '../core/tree/tree.ts'
import { keepLoader } from './rendering/lazy-chunk.ts'

/** How a screen enters and leaves. Any other string names a transition that the app defines in CSS. */
export type Transition = 'slide' | 'fade' | 'scale' | 'zoom' | 'none' | (string & {})

/** The props of a route's component. For a container, `children` is the default host, which renders its child nodes. */
export interface ViewProps<R extends AnyRoute = AnyRoute> {
  readonly params: ParamsOf<R>
  readonly model: ModelOf<R>
  readonly children?: ReactNode
}

/** The props of a modal's host, the component that wraps the modal's content. */
export interface ModalProps {
  readonly kind: ModalKind
  /** False while the presenting node is off screen, as in a hidden tab. The host must keep `children` mounted. */
  readonly isOpen: boolean
  /** Dismisses the modal, if its leave guards allow that. */
  readonly dismiss: () => void
  readonly children: ReactNode
}

/** The props of the `errorView` of a `NavigationView`. */
export interface ErrorViewProps {
  readonly error: unknown
  /** Renders the screen again from the start. Absent if the route's `start` threw the error. */
  readonly retry?: () => void
}

/** The last argument of `view`. */
export interface ViewOptions {
  /** How this node enters and leaves. On a container, this is also the default for the container's children. */
  readonly transition?: Transition
  /**
   * The node's height when it is presented as a sheet. The default is `large`. Any other string is for the app's CSS.
   */
  readonly size?: 'fit' | 'medium' | 'large' | (string & {})
  /** The node's host when it is presented, such as `sheet({ detents })`. Overrides the `modals` of `NavigationView`. */
  readonly host?: ComponentType<ModalProps>
  /** For a split, the width in pixels under which it shows one column at a time. The default is 700. */
  readonly collapseBelow?: number
  /** Shown while the component is suspended. */
  readonly fallback?: ReactNode
}

/** A route paired with how it is drawn. */
export interface View extends ViewOptions {
  readonly route: string
  readonly component: ComponentType<never> | null
}

/**
 * Pairs a route with its component. A container needs a component only to wrap or replace its default host, and can
 * otherwise pass null.
 */
export function view<R extends AnyRoute>(
  route: R,
  component: ComponentType<ViewProps<NoInfer<R>>> | null,
  options?: ViewOptions,
): View {
  keepLoader(component)
  return { ...options, route: route.name, component: component as View['component'] }
}
