import { RUNNING_MARKER, SURVIVOR_MARKER } from './markers.ts'

/**
 * An object's role in its node. `watched` is anything that the app asked to have watched. `state` is a reactive value
 * that a component read, which may belong to the component or to the whole app.
 */
export type WatchedKind = 'coordinator' | 'model' | 'element' | 'component' | 'state' | 'watched'

/** How a report refers to a watched object. */
export interface WatchedLabel {
  kind: WatchedKind
  name?: string | undefined
}

/** Where a node was, and the command that finished it. */
export interface FinishedAt {
  route: string
  path: string
  commandSeq?: number | undefined
}

/**
 * An object that survived a confirmed garbage collection. `marker` finds it in a heap snapshot taken after the
 * judgement.
 */
export interface Survivor extends WatchedLabel {
  marker: string
}

/** A finished node with its survivors. */
export interface SurvivingNode extends FinishedAt {
  nodeId: number
  survivors: Survivor[]
}

/**
 * Plain JSON. `unjudged` counts the finished nodes that were not checked because too many were waiting. While it is
 * above zero, an empty `nodes` does not prove that the app has no leak.
 */
export type Judgement =
  | { status: 'judged'; nodes: SurvivingNode[]; unjudged: number }
  | { status: 'could-not-judge'; reason: string }

/** Tracks the objects of nodes through weak references only. Node ids must not be reused. */
export interface Watcher {
  /**
   * Adds an object to a node, before or after the node finishes. The object is not a leak while any running node also
   * watches it, so a deliberate singleton can be excused by watching it under the root.
   */
  watch(nodeId: number, object: object, label: WatchedLabel): void
  /** From now on the node's objects are expected to be collected. A second call changes nothing. */
  finish(nodeId: number, at: FinishedAt): void
  /**
   * Step one: releases a control object, and returns a ticket for `judge`. Force the garbage collection in a later
   * task, because creating or reading a WeakRef keeps its target alive until the current task ends.
   */
  arm(): number
  /**
   * Step two, after the garbage collection. Judges the nodes that had finished before `arm`. A ticket works only once.
   */
  judge(ticket: number): Judgement
}

/** Settings of `createWatcher`. */
export interface WatcherOptions {
  /**
   * Called when all of a finished node's objects have been collected. Called again if an object that was added later is
   * collected too.
   */
  onCollected?: (nodeId: number) => void
  /** How many finished nodes may await collection, and how many collected ones are remembered. Default 10,000. */
  limit?: number
}

interface Entry {
  ref: WeakRef<object>
  serial: number
  /**
   * The time, on the watcher's clock, since which the object should be collectable. An earlier ticket cannot judge it.
   */
  expectedSince: number
  owners: Map<Owner, WatchedLabel>
}

interface Owner {
  nodeId: number
  entries: Set<Entry>
  finished?: FinishedAt
  unjudged?: true
}

const OPEN_TICKETS = 32

/** Makes a watcher. Several can share a page. */
export function createWatcher({ onCollected, limit = 10_000 }: WatcherOptions = {}): Watcher {
  const watcherId = Array.from(crypto.getRandomValues(new Uint32Array(2)), (part) => part.toString(36)).join('')
  const running = new Map<number, Owner>()
  const waiting = new Map<number, Owner>()
  // These nodes are remembered only so that an object that is added late is known to belong to a finished node.
  const settled = new Map<number, Owner>()
  const untold = new Set<Owner>()
  const entries = new WeakMap<object, Entry>()
  const registry = new FinalizationRegistry(release)
  const tickets = new Map<number, WeakRef<object>>()
  // Only heap snapshots read the markers. If they were a plain variable, a minifier would drop them as unused.
  const page = { markers: {} as Record<string, WeakRef<object>> }
  // Created early and held until `arm`, so that a garbage collection that was already under way cannot collect it.
  let control = {}
  let clock = 0
  let unjudged = 0

  function settle(owner: Owner) {
    waiting.delete(owner.nodeId)
    settled.set(owner.nodeId, owner)
    if (settled.size < 2 * limit) return
    for (const nodeId of settled.keys()) {
      if (settled.size <= limit) break
      settled.delete(nodeId)
    }
  }

  /** Adds a node to `waiting`. If that is full, the new node is refused: the oldest nodes are the most likely leaks. */
  function admit(owner: Owner) {
    if (waiting.size < limit) {
      settled.delete(owner.nodeId)
      waiting.set(owner.nodeId, owner)
      return
    }
    unjudged++
    owner.unjudged = true
    for (const entry of owner.entries) disown(owner, entry)
    settle(owner)
  }

  function disown(owner: Owner, entry: Entry) {
    owner.entries.delete(entry)
    entry.owners.delete(owner)
    if (entry.owners.size === 0) registry.unregister(entry)
  }

  function drop(owner: Owner, entry: Entry) {
    disown(owner, entry)
    if (owner.entries.size > 0) return
    if (owner.finished) collected(owner)
    else running.delete(owner.nodeId)
  }

  /** Calls `onCollected` in a microtask, so that objects that are added right after `finish` still count. */
  function collected(owner: Owner) {
    settle(owner)
    if (!onCollected || untold.add(owner).size > 1) return
    queueMicrotask(() => {
      const owners = [...untold]
      untold.clear()
      for (const { nodeId, entries: left } of owners) if (left.size === 0) onCollected(nodeId)
    })
  }

  function release(entry: Entry) {
    for (const owner of entry.owners.keys()) drop(owner, entry)
  }

  function watch(nodeId: number, object: object, { kind, name }: WatchedLabel) {
    // A model may be anything that `start` returned, and a primitive cannot leak.
    if (Object(object) !== object) return
    let owner = running.get(nodeId) ?? waiting.get(nodeId) ?? settled.get(nodeId)
    if (!owner) {
      owner = { nodeId, entries: new Set() }
      running.set(nodeId, owner)
    }
    if (settled.has(nodeId) && !owner.unjudged) admit(owner)
    if (owner.unjudged) return
    let entry = entries.get(object)
    if (!entry) {
      entry = { ref: new WeakRef(object), serial: ++clock, expectedSince: 0, owners: new Map() }
      entries.set(object, entry)
    }
    if (entry.owners.size === 0) registry.register(object, entry, entry)
    if (!entry.owners.has(owner)) entry.owners.set(owner, name === undefined ? { kind } : { kind, name })
    owner.entries.add(entry)
    entry.expectedSince = ++clock
    leaveToHeir(owner, entry)
  }

  /**
   * Chooses the owner of an object that several nodes watch. A running node is preferred. Among finished nodes the
   * newest is chosen, which for components under nested root elements is the innermost node.
   */
  function leaveToHeir(owner: Owner, entry: Entry) {
    for (const other of entry.owners.keys()) {
      if (other === owner) continue
      if (other.finished && (!owner.finished || owner.nodeId > other.nodeId)) drop(other, entry)
      else if (owner.finished) drop(owner, entry)
      // One comparison is enough: either all the other owners are running, or this finished owner is the only other.
      return
    }
  }

  function finish(nodeId: number, { route, path, commandSeq }: FinishedAt) {
    if (waiting.has(nodeId) || settled.has(nodeId)) return
    const owner: Owner = running.get(nodeId) ?? { nodeId, entries: new Set() }
    running.delete(nodeId)
    owner.finished = commandSeq === undefined ? { route, path } : { route, path, commandSeq }
    if (owner.entries.size === 0) return collected(owner)
    admit(owner)
    for (const entry of owner.entries) {
      entry.expectedSince = ++clock
      leaveToHeir(owner, entry)
    }
  }

  function arm() {
    tickets.set(++clock, new WeakRef(control))
    control = {}
    if (tickets.size > OPEN_TICKETS) tickets.delete(tickets.keys().next().value!)
    return clock
  }

  function judge(ticket: number): Judgement {
    const armed = tickets.get(ticket)
    tickets.delete(ticket)
    if (!armed) return { status: 'could-not-judge', reason: 'The ticket is unknown or was used. Arm again.' }
    if (armed.deref()) {
      return { status: 'could-not-judge', reason: 'No garbage collection was confirmed: the control object is alive.' }
    }
    page.markers = {}
    const nodes: SurvivingNode[] = []
    for (const owner of Array.from(waiting.values())) {
      const survivors: Survivor[] = []
      for (const entry of owner.entries) {
        if (!entry.ref.deref()) release(entry)
        else if (entry.expectedSince < ticket) {
          const marker = `${SURVIVOR_MARKER}${watcherId}:${entry.serial}`
          page.markers[marker] = entry.ref
          survivors.push({ ...entry.owners.get(owner)!, marker })
        }
      }
      if (survivors.length > 0) nodes.push({ nodeId: owner.nodeId, ...owner.finished!, survivors })
    }
    if (nodes.length > 0) markRunning()
    return { status: 'judged', nodes, unjudged }
  }

  /** Marks the objects of running nodes, so that a retainer path can show that it leads through a running node. */
  function markRunning() {
    for (const owner of running.values()) {
      for (const entry of owner.entries) {
        page.markers[`${RUNNING_MARKER}${entry.owners.get(owner)!.kind}:${entry.serial}`] = entry.ref
      }
    }
  }

  return { watch, finish, arm, judge }
}
