import { isCommandType } from '../../core/commands/check-command.ts'
import { isPlainObject } from '../../core/values/values.ts'

const REDUX = 'it is an export of Redux DevTools.'
const RECORD_AGAIN = ' Record the session in the Navscope panel.'

function toolOfList(list: unknown[]): string | undefined {
  const types = list
    .slice(0, 100)
    .map((item) => (isPlainObject(item) && typeof item.type === 'string' ? item.type : ''))
  if (types.some((type) => type.startsWith('@@') || type === 'PERFORM_ACTION')) return REDUX + RECORD_AGAIN
  if (types.length === 0 || !types.every((type) => !isCommandType(type) && /^[\w-]+\/\w/.test(type))) return undefined
  return `it looks like the actions that Redux DevTools exports. If they are the app's own commands, put them in { "steps": […] }.`
}

/** If the JSON is another tool's file that people mistake for a recording, returns a message that names the tool. */
export function otherToolOf(json: unknown): string | undefined {
  if (Array.isArray(json)) return toolOfList(json)
  if (!isPlainObject(json)) return undefined
  const { steps, type, payload, actionsById, computedStates, log, snapshot, tests } = json
  if (steps !== undefined || type !== undefined) return undefined
  if (actionsById || computedStates || typeof payload === 'string') return REDUX + RECORD_AGAIN
  if (isPlainObject(log) && log.entries) return `it is a HAR file, a log of requests.${RECORD_AGAIN}`
  if (Array.isArray(tests) && json.suites) return `it is a project of Selenium IDE.${RECORD_AGAIN}`
  return isPlainObject(snapshot) ? 'it is a heap snapshot. Open it in the Leaks view of the panel.' : undefined
}
