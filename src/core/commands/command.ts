import type { SavedTree } from '../tree/saved-tree.ts'
import type { ModalKind, Params } from '../tree/tree.ts'

/** A route's name and params, in the form that a command holds them. */
export interface Address {
  readonly route: string
  readonly params?: Params
}

/** What selecting the current tab does: pop to its root, pop one step, or nothing. */
export type Reselect = 'root' | 'pop' | 'none'

/** Identifies a tab by index or by route. `params` chooses between several tabs of the same route. */
export interface TabChoice extends Partial<Address> {
  readonly index?: number
}

/** How a command's change is displayed. These options do not affect the resulting tree. */
export interface CommandOptions {
  /**
   * Overrides the transitions that the views declare. A node that the command opens also closes with this transition.
   */
  readonly transition?: string
  /** If false, the change is shown with no transition. */
  readonly animated?: boolean
  /** The id of the element to scroll to. The id is added to the URL after a `#`. */
  readonly fragment?: string
}

/** The fields of each built-in command, by its type. */
export interface CommandFields {
  push: Address & { readonly repeat?: boolean }
  pop: { readonly count?: number }
  popTo: Address & { readonly which?: 'first' | 'last'; readonly value?: unknown }
  popToRoot: {}
  replace: Address
  setRoot: Address
  setStack: { readonly stack: readonly Address[] }
  present: Address & {
    readonly as?: ModalKind
    readonly pushed?: readonly Address[]
    readonly repeat?: boolean
    readonly anchor?: string
  }
  dismiss: { readonly route?: string; readonly top?: boolean; readonly value?: unknown }
  dismissAll: {}
  back: {}
  selectTab: TabChoice & { readonly reselect?: Reselect }
  insertTab: Address & { readonly index?: number; readonly select?: boolean }
  removeTab: TabChoice
  setTabs: { readonly tabs: readonly Address[] }
  switchTo: Address
  restart: { readonly route?: string }
  showDetail: Address & { readonly column?: 'content' | 'detail' }
  setSidebarShown: { readonly shown: boolean }
  setParams: { readonly params: Params; readonly route?: string }
  navigate: Address
  openLink: { readonly url: string }
  finish: { readonly result?: unknown; readonly route?: string }
  restore: { readonly tree: SavedTree; readonly keepHiddenTabs?: boolean }
  send: { readonly name: string; readonly payload?: unknown }
  effect: { readonly name: string; readonly payload?: unknown }
  batch: { readonly commands: readonly Command[] }
}

export type CommandType = keyof CommandFields

export type CommandOf<Type extends CommandType> = {
  readonly type: Type
  /** Skips leave guards, for example when a session has expired. */
  readonly force?: boolean
} & CommandOptions &
  CommandFields[Type]

export type BuiltInCommand = { [Type in CommandType]: CommandOf<Type> }[CommandType]

declare const appCommand: unique symbol

/** One of the app's own commands, made by calling what `command()` returned. */
export interface AppCommand extends CommandOptions {
  readonly type: string & { readonly [appCommand]: true }
  readonly payload?: unknown
  readonly force?: boolean
}

/** Plain data that asks for a change. */
export type Command = BuiltInCommand | AppCommand
