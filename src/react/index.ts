export { Dialog } from './dialog.tsx'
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
export { Link, type LinkProps } from './link.tsx'
export { NavigationBar, type NavigationBarProps } from './navigation-bar.tsx'
export { NavigationView } from './navigation-view.tsx'
export type { NavigationViewProps } from './navigation-view-props.ts'
export { NodeView } from './node-view.tsx'
export { promptViews } from './prompt-views.tsx'
export { sheet, type Detent, type SheetOptions } from './sheet.tsx'
export { SidebarButton, useSidebar, type SidebarState } from './sidebar.tsx'
export { TabBar, useTabs, type TabBarProps, type TabItem, type TabState } from './tab-bar.tsx'
export { useTitle } from './use-title.ts'
export { afterTransition, useTransitionEnd } from './transition-end.ts'
export { useChildren, type Child } from './use-children.ts'
export {
  view,
  type ErrorViewProps,
  type ModalProps,
  type Transition,
  type View,
  type ViewOptions,
  type ViewProps,
} from './view.ts'
