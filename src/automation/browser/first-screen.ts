import type { AgentClient } from '../../bridge/connection.ts'
import { HOW_TO_SIGN_IN } from './sign-in-wall.ts'

/** The page errors that occurred while the app loaded. Call this before anything else has run. */
export async function loadErrors(agent: AgentClient): Promise<string[]> {
  const { entries } = await agent.call('read', { after: 0 })
  return entries.flatMap((entry) => (entry.type === 'error' ? entry.message : []))
}

/** The message for a run in which the app never left the screen that it started on. */
export async function whyNowhere(agent: AgentClient): Promise<string> {
  const { path, notice } = await agent.call('status', {})
  const guessed = agent.info.isGuessing
    ? "No known router was found. If the app uses Navscope's navigator, call inspect(nav). "
    : ''
  return `No screen finished, as the app never left ${path.split('/').at(-1)}. ${notice ?? `${guessed}${HOW_TO_SIGN_IN}`}`
}
