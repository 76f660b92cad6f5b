export { Dialog, type ModalProps } from './dialog.tsx'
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
export { NavigationView, type NavigationViewProps } from './navigation-view.tsx'
export { NodeView } from './node-view.tsx'
export { promptViews } from './prompt-views.tsx'
export type { ErrorViewProps } from './screen-boundary.tsx'
export { sheet, type Detent, type SheetOptions } from './sheet.tsx'
export { SidebarButton, useSidebar, type SidebarState } from './sidebar.tsx'
export { TabBar, useTabs, type TabBarProps, type TabItem, type TabState } from './tab-bar.tsx'
export { useTitle } from './title.ts'
export { afterTransition, useTransitionEnd } from './transition-end.ts'
export { useChildren, type Child } from './use-children.ts'
export { view, type Transition, type View, type ViewOptions, type ViewProps } from './view.ts'
