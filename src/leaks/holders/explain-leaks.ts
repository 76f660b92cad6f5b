import { findStretchAtFault } from './anchors.ts'
import { BYSTANDER_NAMES, HINTS, VARIABLE_HINTS, type Cause } from './holder-kinds.ts'
import { Definitions } from './definitions.ts'
import { NONE, type HeapGraph } from '../heap/heap-graph.ts'
import { BYSTANDERS, rankHolds, type Hold } from '../heap/holds.ts'
import { componentOf, findLandmarks, type Landmarks } from '../heap/landmarks.ts'
import { MAX_SEARCHES } from '../limits.ts'
import { findLibraryHolder } from './library-holder.ts'
import { describePath, type PathStep } from './path-steps.ts'
import { findRetainers, type Cut, type Retainers } from '../heap/retainer-search.ts'
import type { SourceAccess, SourceLocation } from '../../source-maps/scripts.ts'
import { findShared } from './shared-objects.ts'
import { findSuspect } from './suspect.ts'
import { isCollection, printable, quoted, talliesOn, variableAt, type RetainerPath } from './retainer-path.ts'
import type { SurvivingNode, Survivor } from '../watch/watcher.ts'

/** One cause, with every finished node that it keeps alive. Plain JSON. */
export interface LeakReport {
  /** A readable identifier. With source maps, it is the same across runs, rebuilds and build modes. */
  signature: string
  cause: Cause
  /** For example: "held by an interval's callback `poll`". */
  summary: string
  hint: string
  /**
   * True if only a timeout or a request holds the survivors, so they may be released without a fix. False if the heap
   * cannot show that.
   */
  pending: boolean
  /** The source location of the suspect reference, or else of the nearest step on the path that has a location. */
  location?: SourceLocation
  /** The package that holds the survivors, or that the app called to create the leaked thing. */
  library?: { name: string; version?: string }
  /** The approximate size of the survivors, with everything that only they hold. */
  bytes?: number
  /** The retainer path from the holder to a survivor of the first of `nodes`. */
  path: PathStep[]
  /** The route of the first of `nodes`. */
  route: string
  /** The number of `nodes`. */
  count: number
  /** Each node lists only the survivors that this cause holds. Minified names are restored. */
  nodes: HeldNode[]
}

export interface HeldNode extends SurvivingNode {
  /** The ids of the growth watch's tallies whose things are on the paths to this node, nearest to the holder first. */
  tallies?: number[]
}

/** Every survivor is in one of these lists, unless it was collected before the snapshot. */
export interface Explanation {
  /** The leaks that are the app's fault, sorted by signature. */
  leaks: LeakReport[]
  /** Held by a library that is known to do so on purpose. */
  kept: LeakReport[]
  /** Held only by React, the browser, an extension, the driver, the console or Navscope's tooling; or shared. */
  excused: LeakReport[]
  /**
   * Survivors that are missing from the snapshot, for example because it is of another page. These may still be leaks.
   */
  unexplained: SurvivingNode[]
}

interface Finding {
  report: LeakReport
  nodes: Map<SurvivingNode, Survivor[]>
  /** The markers of the survivors in `nodes`. */
  markers: Set<string>
  tallies: Map<SurvivingNode, number[]>
  /** The bytes behind each survivor that the cause holds directly. Several searches may find the same survivor. */
  bytes: Map<number, number>
  isKept: boolean
}

/**
 * Finds what holds the survivors of a judgement, given a snapshot taken after the judgement. A survivor that is held
 * through another survivor shares its cause, so a leaked screen that holds further screens gives one report.
 */
export async function explainLeaks(
  heap: HeapGraph,
  surviving: readonly SurvivingNode[],
  access: SourceAccess = {},
): Promise<Explanation> {
  const landmarks = findLandmarks(heap)
  const definitions = new Definitions(heap, access)
  const { judged: nodes, borrowed } = await setSharedAside(heap, landmarks, definitions, surviving)
  const byCause = new Map<string, Finding>()
  const unexplained = new Map<SurvivingNode, Survivor[]>()
  /** The survivors that have one known holder, and must be searched again for other holders. */
  const held: { node: SurvivingNode; survivor: Survivor }[] = []
  /** The holders that were found so far, which later searches skip. */
  const cut: Cut = { nodes: new Set(), edges: new Set() }
  /** For each survivor, the first finding other than a library that holds it on purpose. */
  const failing = new Map<Survivor, Finding>()
  const models = new Set(
    nodes.flatMap(({ survivors }) =>
      survivors.flatMap(({ kind, marker }) => (kind === 'model' ? landmarks.survivors.get(marker) : [])),
    ),
  )
  const rankOf = rankHolds(heap, landmarks)

  async function findingFor(retainers: Retainers, first: number, route: string) {
    const retained = { heap, landmarks, definitions, references: retainers.path(first) }
    const { describe, holder, reference, start, ...blamed } = await blame(retained, retainers.hold(first))
    // All that a library holds for one reason is one finding.
    const key = holder?.keeper?.reason ?? blamed.signature
    let finding = byCause.get(key)
    if (!finding) {
      const path = await describe()
      const { signature, cause, summary } = blamed
      const location = blamed.location ?? path.find((step) => step.location)?.location
      const hint = holder?.keeper?.reason ?? hintFor(cause, !!holder, models.has(first))
      const known = { ...(location && { location }), ...(holder?.library && { library: holder.library }) }
      const report = { signature, cause, summary, hint, pending: true, ...known, path, route, count: 0, nodes: [] }
      finding = {
        report,
        nodes: new Map(),
        markers: new Set(),
        tallies: new Map(),
        bytes: new Map(),
        isKept: !!holder?.keeper,
      }
      byCause.set(key, finding)
    }
    finding.report.pending &&= blamed.cause === 'timeout' || blamed.cause === 'request'
    if (!finding.bytes.has(first)) finding.bytes.set(first, retainers.bytesBehind(first))
    if (holder) cut.nodes.add(holder.node)
    else if (reference?.to === first) cut.edges.add(reference.edge)
    else if (reference) cut.nodes.add(reference.to)
    // Other paths to the same entry of a collection do not count as other holders.
    const { from } = retained.references.at(-1)!
    if (reference && isCollection(heap, from)) cut.nodes.add(from)
    // Whatever reaches a provider's setter also reaches its state. That does not count as another holder of an entry in
    // the state.
    const entry = retained.references.slice(start).find((one) => isCollection(heap, one.from) && one.to !== first)
    if (entry && blamed.cause === 'component') cut.nodes.add(entry.to)
    return { finding, isLibrary: !!holder, isApps: !!reference, tallies: talliesOn(retained, start) }
  }

  async function named(survivor: Survivor, object: number): Promise<Survivor> {
    const { kind } = survivor
    const chosen = heap.follow(componentOf(heap, object), 'displayName') !== NONE
    if (kind === 'component' ? chosen : kind !== 'model') return survivor
    const { name, location } = await (kind === 'component'
      ? definitions.ofComponent(object)
      : definitions.ofClass(object))
    return name && (location?.mapped || !survivor.name) ? { ...survivor, name: printable(name) } : survivor
  }

  async function search(wanted: typeof held, isFirst: boolean): Promise<void> {
    const retainers = findRetainers(heap, landmarks, cut, rankOf)
    const byFirstSurvivor = new Map<number, Awaited<ReturnType<typeof findingFor>>>()
    const located = wanted.map(({ node, survivor }) => {
      const object = landmarks.survivors.get(survivor.marker)
      return {
        node,
        survivor,
        object,
        first: object === undefined || object === NONE ? NONE : retainers.firstSurvivor(object),
      }
    })
    // Directly held survivors come first, so that a report is named after the node at fault, and not after a node that
    // it holds.
    located.sort((a, b) => Number(a.object !== a.first) - Number(b.object !== b.first))
    for (const { node, survivor, object, first } of located) {
      const hold = first === NONE ? undefined : retainers.hold(first)
      if (object === NONE || (survivor.kind === 'state' && hold && !isLeftBehind(hold))) continue
      if (!isFirst && (!hold || hold === 'survivor' || hold in BYSTANDER_NAMES)) continue
      if (object === undefined || !hold) {
        add(unexplained, node, survivor)
        continue
      }
      if (!byFirstSurvivor.has(first)) byFirstSurvivor.set(first, await findingFor(retainers, first, node.route))
      const { finding, isLibrary, isApps, tallies } = byFirstSurvivor.get(first)!
      if (isApps) held.push({ node, survivor })
      // A library holds an instance that was never destroyed in several places. These count as one finding.
      const owner = (isLibrary && failing.get(survivor)) || finding
      if (owner === finding || owner.report.library)
        owner.tallies.set(node, [...new Set([...(owner.tallies.get(node) ?? []), ...tallies])])
      if (isLibrary && failing.has(survivor)) continue
      if (!finding.isKept && !failing.has(survivor)) failing.set(survivor, finding)
      if (finding.markers.has(survivor.marker)) continue
      finding.markers.add(survivor.marker)
      add(finding.nodes, node, await named(survivor, object))
    }
  }

  await search(
    nodes.flatMap((node) => node.survivors.map((survivor) => ({ node, survivor }))),
    true,
  )
  for (let searches = 1; searches < MAX_SEARCHES && held.length > 0; searches++) await search(held.splice(0), false)

  const findings = [...byCause.values()].filter((finding) => finding.nodes.size > 0)
  const reportsOf = (some: Finding[]) =>
    some
      .map((finding) => ({
        ...finding.report,
        bytes: [...finding.bytes.values()].reduce((sum, bytes) => sum + bytes, 0),
        count: finding.nodes.size,
        nodes: listed(finding.nodes, finding.tallies),
      }))
      .sort((a, b) => (a.signature < b.signature ? -1 : 1))
  const reports = reportsOf(findings.filter(({ isKept }) => !isKept))
  return {
    leaks: reports.filter(({ cause }) => !(cause in BYSTANDER_NAMES)),
    kept: reportsOf(findings.filter(({ isKept }) => isKept)),
    excused: [...reports.filter(({ cause }) => cause in BYSTANDER_NAMES), ...borrowed],
    unexplained: listed(unexplained),
  }
}

function hintFor(cause: Cause, isLibrary: boolean, isModel: boolean): string {
  if (cause !== 'variable') return HINTS[cause]
  return isLibrary ? VARIABLE_HINTS.library : isModel ? VARIABLE_HINTS.model : HINTS.variable
}

/**
 * State that a store, a module or a running component holds belongs to the whole app. State that only a callback holds
 * was left behind by the screen that created it.
 */
const isLeftBehind = (hold: Hold) => hold === 'callback' || hold === 'timer'

/**
 * Separates the survivors that are shared constants. They are also removed from the landmarks, or anything that leaks
 * through a shared object would be excused with it.
 */
async function setSharedAside(
  heap: HeapGraph,
  landmarks: Landmarks,
  definitions: Definitions,
  nodes: readonly SurvivingNode[],
) {
  const objectOf = ({ marker }: Survivor) => landmarks.survivors.get(marker) ?? NONE
  // Use the landmarks, because `nodes` may omit the survivors that an earlier check has dealt with.
  const shared = await findShared(heap, landmarks, definitions, new Set(landmarks.survivors.values()))
  const borrowers = new Map<number, Map<SurvivingNode, Survivor[]>>(
    [...shared.keys()].map((object) => [object, new Map()]),
  )
  const own = new Map<SurvivingNode, Survivor[]>()
  for (const node of nodes) {
    for (const survivor of node.survivors) add(borrowers.get(objectOf(survivor)) ?? own, node, survivor)
  }
  for (const [marker, object] of landmarks.survivors) if (shared.has(object)) landmarks.survivors.delete(marker)

  const borrowed: LeakReport[] = []
  for (const [object, { name = '' }] of shared) {
    const users = listed(borrowers.get(object)!)
    if (!users[0]) continue
    const words = { signature: `shared:${printable(name)}`, summary: `sharing the constant ${quoted(name)}` }
    const about = { route: users[0].route, count: users.length, nodes: users }
    borrowed.push({ ...words, cause: 'shared', hint: HINTS.shared, pending: false, path: [], ...about })
  }
  return { judged: listed(own), borrowed }
}

async function blame(retained: RetainerPath, hold: Hold) {
  const bystander = BYSTANDERS.find((each) => each === hold)
  if (bystander) {
    const variable = retained.references.findLastIndex((reference) => variableAt(retained, reference))
    return {
      cause: bystander,
      signature: bystander,
      summary: `held only by ${BYSTANDER_NAMES[bystander]}`,
      location: undefined,
      holder: undefined,
      reference: undefined,
      start: 0,
      describe: () => describePath(retained, Math.max(0, variable)),
    }
  }
  const atFault = await findStretchAtFault(retained)
  const { cause, signature, holder, location, start, index } = await findSuspect(atFault.path, atFault.start)
  const describe = () => describePath(retained, start, index)
  // The part of the path that is shown may begin after a library that holds the survivor on purpose.
  const libraryFrom = (from: number) => findLibraryHolder(retained, from, atFault.path.references.length)
  const outermost = await libraryFrom(atFault.start)
  return {
    cause,
    signature,
    summary: `held by ${holder}`,
    location,
    holder: outermost?.keeper || start === atFault.start ? outermost : await libraryFrom(start),
    reference: retained.references[index],
    start,
    describe,
  }
}

function add(groups: Map<SurvivingNode, Survivor[]>, node: SurvivingNode, survivor: Survivor) {
  if (!groups.has(node)) groups.set(node, [])
  groups.get(node)!.push(survivor)
}

function listed(groups: Map<SurvivingNode, Survivor[]>, tallies?: Finding['tallies']): HeldNode[] {
  return [...groups].map(([node, survivors]) => ({
    ...node,
    survivors,
    ...(tallies?.get(node)?.length && { tallies: tallies.get(node)! }),
  }))
}
