export { Dialog } from './modals/dialog.tsx'
export {
  useCoordinator,
  useIsShown,
  useLeaveGuard,
  useModel,
  useNavigationState,
  useNavigator,
  useParams,
  useScrollToTop,
  useSwipeBack,
} from './hooks.ts'
export { Link, type LinkProps } from './controls/link.tsx'
export { NavigationBar, type NavigationBarProps } from './controls/navigation-bar.tsx'
export { NavigationView } from './navigation-view.tsx'
export type { NavigationViewProps } from './navigation-view-props.ts'
export { NodeView } from './rendering/node-view.tsx'
export { promptViews } from './modals/prompt-views.tsx'
export { sheet, type Detent, type SheetOptions } from './modals/sheet.tsx'
export { SidebarButton, useSidebar, type SidebarState } from './controls/sidebar.tsx'
export { TabBar, useTabs, type TabBarProps, type TabItem, type TabState } from './controls/tab-bar.tsx'
export { useTitle } from './controls/use-title.ts'
export { afterTransition, useTransitionEnd } from './transitions/transition-end.ts'
export { useChildren, type Child } from './rendering/use-children.ts'
export {
  view,
  type ErrorViewProps,
  type ModalProps,
  type Transition,
  type View,
  type ViewOptions,
  type ViewProps,
} from './view.ts'
