import type { AgentClient } from '../../bridge/connection.ts'
import type { ScriptLocation } from '../../bridge/wire.ts'
import { loadScript, type Script, type SourceLocation } from '../../source-maps/scripts.ts'

const REMEMBERED = 20

const scriptsByAgent = new WeakMap<AgentClient, Map<string, Promise<Script>>>()

/** Reads the app's scripts and source maps through its agent. */
export function sourceReader(agent: AgentClient): (url: string) => Promise<string | undefined> {
  return async (url) => (await agent.call('readSource', { url })).text
}

/** A place in a running script, traced through its source map if it has one. */
export async function traceToSource(
  agent: AgentClient,
  { url, line, column }: ScriptLocation,
): Promise<SourceLocation> {
  const scripts = scriptsByAgent.get(agent) ?? new Map<string, Promise<Script>>()
  scriptsByAgent.set(agent, scripts)
  if (!scripts.has(url)) {
    if (scripts.size >= REMEMBERED) scripts.clear()
    scripts.set(url, loadScript(0, { url }, { fetchText: sourceReader(agent) }))
  }
  return (await scripts.get(url)!).origin(Math.max(line - 1, 0), Math.max(column - 1, 0)).location
}
