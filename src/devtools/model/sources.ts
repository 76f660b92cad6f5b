import type { AgentClient } from '../../bridge/connection.ts'
import type { ScriptReader } from '../../causes/app-scripts.ts'
import { scriptsThrough } from '../../causes/traced-reader.ts'
import type { PanelHost } from '../host/host.ts'

/** Reads the app's scripts and source maps through its agent. */
export function sourceReader(agent: AgentClient): (url: string) => Promise<string | undefined> {
  return async (url) => (await agent.call('readSource', { url })).text
}

/**
 * Reads the scripts that the host knows. Anything that the host cannot read is read through the page's current agent.
 */
export function scriptReader(
  { scripts }: Pick<PanelHost, 'scripts'>,
  agentNow: () => AgentClient | undefined,
): ScriptReader {
  const throughAgent = scriptsThrough(agentNow)
  return {
    ...throughAgent,
    list: () => (scripts ?? throughAgent).list(),
    read: async (url) => ({ url, source: (await scripts?.read?.(url)) ?? (await throughAgent.fetchText(url)) }),
  }
}
