import type { ComponentType, HTMLAttributes, ReactNode } from 'react'
import type { Navigator } from '../core/navigator.ts'
import type { ErrorViewProps, ModalProps, Transition, View } from './view.ts'

/** The props of `NavigationView`. Any other props are passed to its root element. */
export interface NavigationViewProps extends Omit<HTMLAttributes<HTMLDivElement>, 'children'> {
  readonly navigator: Navigator
  readonly views: readonly View[]
  /** The app's own hosts for modals, by kind. The default for every kind is `Dialog`. */
  readonly modals?: Readonly<Record<string, ComponentType<ModalProps>>>
  /** Shown in place of a screen whose `start` or component threw. */
  readonly errorView?: ComponentType<ErrorViewProps>
  /** Shown while an async enter guard decides on the link that the app starts with. The default is a spinner. */
  readonly pendingView?: ReactNode
  /** The default transition for stacks and collapsed splits. If omitted, it is `slide`. */
  readonly transition?: Transition
  /**
   * Makes the document's title from the screen's title. `false` leaves the title unchanged, as an embedded view should.
   */
  readonly documentTitle?: false | ((title: string) => string)
}

/** How the app wants its nodes drawn. */
export interface Looks extends Pick<NavigationViewProps, 'modals' | 'errorView' | 'transition'> {
  readonly views: ReadonlyMap<string, View>
}
