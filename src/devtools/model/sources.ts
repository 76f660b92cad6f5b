import type { AgentClient } from '../../bridge/connection.ts'
import type { ScriptReader } from '../../causes/app-scripts.ts'
import { scriptsThrough } from '../../causes/traced-reader.ts'
import { Tracer } from '../../causes/tracer.ts'
import type { PanelHost } from '../host/host.ts'

/** Reads the app's scripts and source maps through its agent. */
export function sourceReader(agent: AgentClient): (url: string) => Promise<string | undefined> {
  return async (url) => (await agent.call('readSource', { url })).text
}

/**
 * Traces causes with the scripts and the redirects that the host knows. A script that the host cannot read is read
 * through the page's current agent.
 */
export function tracerFor({ scripts }: Pick<PanelHost, 'scripts'>, agentNow: () => AgentClient | undefined): Tracer {
  const throughAgent = scriptsThrough(agentNow)
  const reader: ScriptReader = {
    ...throughAgent,
    list: () => (scripts ?? throughAgent).list(),
    read: async (url) => ({ url, source: (await scripts?.read?.(url)) ?? (await throughAgent.fetchText(url)) }),
  }
  return new Tracer(reader, () => scripts?.redirects?.() ?? [])
}
