import type { BuiltInCommand, CommandType } from './command.ts'
import { reject } from './rejection.ts'
import { isPlainObject } from '../values/values.ts'

type Check = readonly [expected: string, test: (value: unknown) => boolean]

const text: Check = ['a string', (value) => typeof value === 'string']
const flag: Check = ['true or false', (value) => typeof value === 'boolean']
const object: Check = ['a plain object', isPlainObject]
const isAddress = (value: unknown) =>
  isPlainObject(value) && typeof value.route === 'string' && isPlainObject(value.params ?? {})
const addresses: Check = ['a list of destinations', (value) => Array.isArray(value) && value.every(isAddress)]
const from = (least: number): Check => [
  `a whole number from ${least}`,
  (value) => Number.isInteger(value) && (value as number) >= least,
]
const oneOf = (...words: string[]): Check => [words.join(' or '), (value) => words.includes(value as string)]

/** The check for each field. A field has the same meaning in every command that has it. */
const FIELDS = new Map<string, Check>(
  Object.entries({
    route: text,
    url: text,
    name: text,
    as: text,
    transition: text,
    fragment: text,
    anchor: text,
    animated: flag,
    shown: flag,
    params: object,
    tree: object,
    stack: addresses,
    tabs: addresses,
    pushed: addresses,
    repeat: flag,
    top: flag,
    select: flag,
    force: flag,
    keepHiddenTabs: flag,
    count: from(1),
    index: from(0),
    which: oneOf('first', 'last'),
    column: oneOf('content', 'detail'),
    reselect: oneOf('root', 'pop', 'none'),
    commands: ['a list of commands', Array.isArray],
  }),
)

/** The field that each command requires, or the empty string if it requires none. */
const REQUIRED: Record<CommandType, string> = {
  push: 'route',
  pop: '',
  popTo: 'route',
  popToRoot: '',
  replace: 'route',
  setRoot: 'route',
  setStack: 'stack',
  present: 'route',
  dismiss: '',
  dismissAll: '',
  back: '',
  selectTab: '',
  insertTab: 'route',
  removeTab: '',
  setTabs: 'tabs',
  switchTo: 'route',
  restart: '',
  showDetail: 'route',
  setSidebarShown: 'shown',
  setParams: 'params',
  navigate: 'route',
  openLink: 'url',
  finish: '',
  restore: 'tree',
  send: 'name',
  effect: 'name',
  batch: 'commands',
}

export const COMMAND_TYPES = Object.keys(REQUIRED) as CommandType[]

export function isCommandType(type: string): type is CommandType {
  return Object.hasOwn(REQUIRED, type)
}

/** Commands also come from files, the panel and untyped code, so the fields of each are checked once, here. */
export function checkFields(type: CommandType, command: Record<string, unknown>): BuiltInCommand {
  const required = REQUIRED[type]
  if (required && command[required] === undefined) reject('bad-command', `"${required}" is missing.`)
  for (const field in command) {
    const check = FIELDS.get(field)
    const value = command[field]
    if (check && value !== undefined && !check[1](value)) reject('bad-command', `"${field}" must be ${check[0]}.`)
  }
  return command as unknown as BuiltInCommand
}
