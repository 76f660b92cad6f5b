export { command, type CommandDefinition } from './declarations/app-command.ts'
export type { Command, CommandOptions, Reselect } from './commands/command.ts'
export type { PresentOptions } from './commands/command-methods.ts'
export { split } from './containers/split.ts'
export { stack } from './containers/stack.ts'
export { switcher } from './containers/switcher.ts'
export { tabs } from './containers/tabs.ts'
export type { Coordinator } from './coordinator.ts'
export { logLifecycle, printTree } from './tree/debug.ts'
export { dependency, type Dependency, type Provided } from './declarations/dependency.ts'
export { closeWindow, effect, openUrl, openWindow, type Effect, type EffectHandler } from './declarations/effect.ts'
export type {
  Cause,
  CommandEvent,
  FailureEvent,
  FinalOutcome,
  LifecycleEvent,
  NavigationEvent,
  Outcome,
  WaitingEvent,
} from './commands/events.ts'
export type { EnterContext, EnterGuard, GuardContext, LeaveGuard, Redirect } from './declarations/guard.ts'
export { message, type Message } from './declarations/message.ts'
export { createNavigator, type Navigator } from './navigator.ts'
export type { NavigatorOptions } from './options.ts'
export {
  alertPrompt,
  confirmPrompt,
  errorPrompt,
  prompts,
  type Prompt,
  type PromptButton,
} from './declarations/prompts.ts'
export type { RejectionCode } from './commands/rejection.ts'
export { screen } from './routes/route.ts'
export type { Destination, Target } from './routes/destination.ts'
export type { AnyRoute, CoordinatorOf, ModelOf, ParamsOf, Route } from './routes/route.ts'
export type { SavedTree } from './tree/saved-tree.ts'
export { typed, type Schema } from './declarations/schema.ts'
export type { Kind, ModalKind, NavigationNode, NavigationState, Opened, Params, Tab } from './tree/tree.ts'
