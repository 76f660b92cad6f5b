import type { CommandType } from '../../../core/commands/command.ts'

const ADDRESS = ['route', 'params']
const TRAVERSAL = ['count', 'url']

/** The fields that each built-in command takes, on Navscope's navigator or on another router. */
const FIELDS: Record<CommandType, readonly string[]> = {
  push: [...ADDRESS, 'repeat'],
  pop: ['count'],
  popTo: [...ADDRESS, 'which', 'value'],
  popToRoot: [],
  replace: ADDRESS,
  setRoot: ADDRESS,
  setStack: ['stack'],
  present: [...ADDRESS, 'as', 'pushed', 'repeat', 'anchor'],
  dismiss: ['route', 'top', 'value'],
  dismissAll: [],
  back: TRAVERSAL,
  selectTab: [...ADDRESS, 'index', 'reselect'],
  insertTab: [...ADDRESS, 'index', 'select'],
  removeTab: [...ADDRESS, 'index'],
  setTabs: ['tabs'],
  switchTo: ADDRESS,
  restart: ['route'],
  showDetail: [...ADDRESS, 'column'],
  setSidebarShown: ['shown'],
  setParams: ADDRESS,
  navigate: ADDRESS,
  openLink: ['url', 'replace', 'payload'],
  finish: ['result', 'route'],
  restore: ['tree', 'keepHiddenTabs'],
  send: ['name', 'payload'],
  effect: ['name', 'payload'],
  batch: ['commands'],
}

/** Every command takes these. */
export const OPTIONS = ['force', 'transition', 'animated', 'fragment']

/**
 * Returns advice to append to a failed command's reason. A command that the app declared may have failed because it had
 * no payload.
 */
export const adviceOn = ({ type, payload }: { type: string; payload?: unknown }, types: readonly string[]) =>
  types.includes(type) && fieldsOf(type)[0] === 'payload' && payload === undefined
    ? ` If it needs a payload, write that after its name: ${type} {"id":"42"}`
    : ''

/** The fields of a command besides `OPTIONS`. A command that the app has declared takes only a payload. */
export const fieldsOf = (type: string): readonly string[] =>
  Object.hasOwn(FIELDS, type) ? FIELDS[type as CommandType] : type === 'forward' ? TRAVERSAL : ['payload']
