import type { ComponentType, ReactNode } from 'react'
import type { AnyRoute, ModelOf, ParamsOf } from '../core/routes/route.ts'
import type { ModalKind } from '../core/tree/tree.ts'
import { keepLoader } from './rendering/lazy-chunk.ts'

/** How a screen comes and goes. Any other string is a transition that the app defines in CSS. */
export type Transition = 'slide' | 'fade' | 'scale' | 'zoom' | 'none' | (string & {})

/** What a route's component gets. For a container, `children` is the default host of what it holds. */
export interface ViewProps<R extends AnyRoute = AnyRoute> {
  readonly params: ParamsOf<R>
  readonly model: ModelOf<R>
  readonly children?: ReactNode
}

/** What the host of a modal gets. */
export interface ModalProps {
  readonly kind: ModalKind
  /** False while what presents it is off screen, as in a hidden tab. Keep `children` mounted. */
  readonly isOpen: boolean
  /** Dismisses it, through its leave guards. */
  readonly dismiss: () => void
  readonly children: ReactNode
}

/** What the `errorView` of a `NavigationView` gets. */
export interface ErrorViewProps {
  readonly error: unknown
  /** Renders the screen afresh. Absent when it was `start` that threw. */
  readonly retry?: () => void
}

/** The last argument of `view`. */
export interface ViewOptions {
  /** How this node comes and goes. On a container it is also the default for its children. */
  readonly transition?: Transition
  /** Its height when it is presented as a sheet. The default is `large`. Any other string is for the app's CSS. */
  readonly size?: 'fit' | 'medium' | 'large' | (string & {})
  /** Its host when it is presented, such as `sheet({ detents })`. It wins over the view's `modals`. */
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

/** Pairs a route with its component. A container needs one only to wrap or replace its host, so it may give null. */
export function view<R extends AnyRoute>(
  route: R,
  component: ComponentType<ViewProps<NoInfer<R>>> | null,
  options?: ViewOptions,
): View {
  keepLoader(component)
  return { ...options, route: route.name, component: component as View['component'] }
}
