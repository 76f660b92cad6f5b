import type { AgentClient } from '../bridge/connection.ts'
import type { HeardTrail } from '../bridge/trail.ts'
import { WholeReader } from '../bridge/whole-reader.ts'
import type { Recording, Start, Step } from '../recording/format.ts'
import type { ScriptReader } from './app-scripts.ts'
import { describeNavigation } from './describe.ts'
import { HeardTrails } from './heard-trails.ts'
import { join, type Navigation } from './navigation.ts'
import type { Tracer } from './tracer.ts'

/** Reads the app's scripts through the page's current agent. With no agent, causes have names but no source lines. */
export function scriptsThrough(agentNow: () => AgentClient | undefined): ScriptReader {
  const fetchText = async (url: string) => (await agentNow()?.call('readSource', { url }))?.text
  return {
    list: async () => (await agentNow()?.call('listScripts', {}))?.scripts ?? [],
    read: async (url) => ({ url, source: await fetchText(url) }),
    fetchText,
  }
}

interface Chain {
  step: number
  navigation: Navigation
  /** The trails that the navigation was traced from. */
  sources: HeardTrail[]
}

/** Reads a whole recording, and adds to each step why the app navigated, for the trails that `trace` has processed. */
export class TracedReader extends WholeReader {
  readonly #tracer: Tracer
  #chains: Chain[] = []

  constructor(tracer: Tracer, journal?: number) {
    super(journal)
    this.#tracer = tracer
  }

  /** Traces all trails read so far. The tracer caches its results, so only new trails take time. */
  async trace(): Promise<void> {
    const trails = new HeardTrails<(typeof this.trails)[number]>()
    for (const one of this.trails) trails.add(one)
    const chains: Chain[] = []
    for (const { step, heard } of trails.takeAll()) {
      const { trail, isLoad = false, ...outcome } = heard
      const last = chains.at(-1)
      const traced = await this.#tracer.trail(trail)
      // The tracer may add an address that it saw on the network. That address has not passed the page's redactor.
      const hops = traced.hops.map((hop, index) => ({ ...hop, url: trail.hops[index]!.url }))
      const navigation = join(last?.navigation, { ...traced, hops, ...outcome }, isLoad)
      if (navigation === last?.navigation) last.sources.push(heard)
      else chains.push({ step, navigation, sources: [heard] })
    }
    this.#chains = chains
  }

  override get recording(): Recording {
    const recording = super.recording
    // The page sends a trail again after it finds a secret in it. Drop chains of the old trail, which still hold the
    // secret.
    const current = new Set(this.trails.map(({ heard }) => heard))
    const byStep = new Map<number, string[]>()
    for (const { step, navigation, sources } of this.#chains)
      if (sources.every((source) => current.has(source)))
        byStep.set(step, [...(byStep.get(step) ?? []), describeNavigation(navigation)])
    const withChains = <Part extends Step | Start>(part: Part, step: number): Part =>
      byStep.has(step) ? { ...part, chains: byStep.get(step) } : part
    return {
      ...recording,
      start: withChains(recording.start ?? {}, 0),
      steps: recording.steps.map((step, index) => withChains(step, index + 1)),
    }
  }
}
