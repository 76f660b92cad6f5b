export { command, type CommandDefinition } from './app-command.ts'
export type { Command, CommandOptions, Reselect } from './command.ts'
export type { PresentOptions } from './command-methods.ts'
export { split } from './containers/split.ts'
export { stack } from './containers/stack.ts'
export { switcher } from './containers/switcher.ts'
export { tabs } from './containers/tabs.ts'
export type { Coordinator } from './coordinator.ts'
export { logLifecycle, printTree } from './debug.ts'
export { dependency, type Dependency, type Provided } from './dependency.ts'
export { closeWindow, effect, openUrl, openWindow, type Effect, type EffectHandler } from './effect.ts'
export type {
  Cause,
  CommandEvent,
  FailureEvent,
  FinalOutcome,
  LifecycleEvent,
  NavigationEvent,
  Outcome,
  WaitingEvent,
} from './events.ts'
export type { EnterContext, EnterGuard, GuardContext, LeaveGuard, Redirect } from './guard.ts'
export { message, type Message } from './message.ts'
export { createNavigator, type Navigator } from './navigator.ts'
export type { NavigatorOptions } from './options.ts'
export { alertPrompt, confirmPrompt, errorPrompt, prompts, type Prompt, type PromptButton } from './prompts.ts'
export type { RejectionCode } from './rejection.ts'
export { screen } from './routes/route.ts'
export type { AnyRoute, CoordinatorOf, Destination, ModelOf, ParamsOf, Route, Target } from './routes/route.ts'
export type { SavedTree } from './saved-tree.ts'
export { typed, type Schema } from './schema.ts'
export type { Kind, ModalKind, NavigationNode, NavigationState, Opened, Params, Tab } from './tree.ts'
