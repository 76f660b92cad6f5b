import { messageOf } from '../../core/rejection.ts'
import { placeInSignature } from '../../leaks/explain/describe-growth.ts'
import { fileInSignature } from '../../leaks/explain/suspect.ts'
import { isHeldByOwnCode, joinHolders } from './join-holders.ts'
import { measureGrowth, type Growing, type Look, type Measured, type Stop } from './measure-growth.ts'
import { emptyVerdict, mergeVerdicts, routesOf, suspectsIn, type Leak, type Verdict } from './verdict.ts'
import type { VisitedApp } from './visited-app.ts'
import type { VisitOptions } from './visitor.ts'

/** One report of what grows and of the holders that the snapshot showed for it. */
function toLeak({ causes: _causes, isKept: _isKept, finished: _finished, ...growing }: Growing, holders: Leak[]): Leak {
  const [first] = holders
  // Its holders hold the same nodes, as a rule.
  const nodes = holders.flatMap((holder, index) =>
    holder.nodes.filter(({ route }) => !holders.slice(0, index).some((earlier) => routesOf(earlier).includes(route))),
  )
  const known = {
    grows: true,
    pending: false,
    nodes,
    count: nodes.length,
    holders: holders.map(({ signature }) => signature),
  }
  if (!first) return { ...growing, ...known, path: [] }
  const { origin, growth, library } = growing
  if (first.library || library || growing.cause === 'root' || (origin && !first.location?.mapped))
    return { ...first, ...growing, ...known, ...(first.location && { location: first.location }) }
  // The holder's signature names own code already. It lacks the origin only where that is in another file.
  const isElsewhere = origin && origin.url !== first.location?.url
  const signature = isElsewhere ? `${first.signature} from ${placeInSignature(origin)}` : first.signature
  return { ...first, ...known, signature, growth, ...(origin && { origin }) }
}

const isNodesOwn = ({ nodes }: Leak) =>
  nodes.some(({ survivors }) =>
    survivors.some(({ kind }) => kind === 'coordinator' || kind === 'model' || kind === 'watched'),
  )

/** Of what the looks at a holder's routes found, the worst. */
function lookAt(leak: Leak, looks: Measured['looks']): Look | undefined {
  const all = routesOf(leak).map((route) => looks.get(route))
  const withScreens = (screens: Look['screens']) => all.find((look) => look?.screens === screens)
  return withScreens('pile') ?? withScreens('stay') ?? withScreens('let go')
}

function notesOn({ beside, whyNoMaps }: Measured): string[] {
  const notes = beside.map(
    ({ route, origin }) =>
      `Data from ${fileInSignature(origin!)}:${origin!.line} grows at ${route} too. What is listed for that route probably holds it.`,
  )
  return whyNoMaps === undefined ? notes : [...notes, whyNoMaps]
}

/** Whether it fails without growth. With maps elsewhere in the app, a holder that has none is taken for own code. */
function failsByItself(leak: Leak, { whyNoMaps }: Measured): boolean {
  return isNodesOwn(leak) || (!leak.library && (leak.location?.mapped ?? whyNoMaps === undefined))
}

/** Whether the further visits leave it open that a holder is part of something that grows. */
function mayGrow(leak: Leak, { looks }: Measured): boolean {
  const screens = lookAt(leak, looks)?.screens
  return screens === 'pile' || (screens !== 'let go' && isHeldByOwnCode(leak))
}

/**
 * A holder that no growth was joined with. `isRepeat` says that the further visits did all that the first did. If not,
 * a screen that stays while no more come may have been leaked by something that only a user does.
 */
function judgeHolder(leak: Leak, measured: Measured, isRepeat: boolean): ['leaks' | 'kept', Leak] {
  const look = lookAt(leak, measured.looks)
  const placed = isHeldByOwnCode(leak) ? { ...leak, origin: leak.location! } : leak
  if (look?.screens === 'pile') return ['leaks', { ...placed, grows: true, growth: look.growth }]
  const isUntold = !look || (look.screens === 'stay' && !isRepeat)
  if (isUntold) return ['leaks', placed]
  if (failsByItself(leak, measured)) return ['leaks', look.screens === 'stay' ? placed : { ...placed, grows: false }]
  return ['kept', { ...leak, grows: false, hint: 'Further visits add nothing to it.' }]
}

/** Joins the holders of finished screens with what was seen to grow. */
function withGrowth(verdict: Verdict, measured: Measured, isRepeat: boolean): Verdict {
  const holders = new Map(measured.growing.map((one) => [one, [] as Leak[]]))
  const lists = { leaks: [] as Leak[], kept: [...verdict.kept] }
  const joined = joinHolders(
    verdict.leaks.filter((leak) => mayGrow(leak, measured)),
    measured.growing,
  )
  for (const leak of verdict.leaks) {
    const growing = joined.get(leak)
    if (growing) holders.get(growing)!.push(leak)
    else {
      const [list, judged] = judgeHolder(leak, measured, isRepeat)
      lists[list].push(judged)
    }
  }
  for (const [one, its] of holders) lists[one.isKept ? 'kept' : 'leaks'].push(toLeak(one, its))
  return mergeVerdicts([{ ...verdict, ...lists, notes: notesOn(measured) }])
}

/** A screen that was not chosen may have been left too, as the first is. Only growth tells whether its holder is to blame. */
export function routesToMeasure(visited: Iterable<string>, verdict: Verdict): Set<string> {
  return new Set([...visited, ...suspectsIn(verdict)])
}

export interface GrowthOptions extends VisitOptions {
  /** Whether the routes were first visited by a test, a recording or a person, who may have done more than open them. */
  isRevisit?: boolean
}

/** The verdict, after the routes have been visited again. If that fails, it stands with a doubt, or after a revisit with a note. */
export async function judgeGrowth(
  app: VisitedApp,
  verdict: Verdict,
  stops: readonly Stop[],
  options: GrowthOptions,
): Promise<Verdict> {
  if (stops.length === 0) return verdict
  const { isRevisit } = options
  try {
    await app.holdWrites()
    const result = await measureGrowth(app, stops, suspectsIn(verdict), options)
    const judged = withGrowth(verdict, result, !isRevisit)
    const { missed } = result
    const isDoubt = !isRevisit && (options.failOnUnreached || missed.length === stops.length)
    if (missed.length > 0)
      judged[isDoubt ? 'doubts' : 'notes']!.push(
        `Growth was not measured at ${missed.join(', ')}, which did not open again.`,
      )
    return { ...judged, measured: result.routes, revisited: stops.length - missed.length }
  } catch (error) {
    const reason = `Growth could not be measured. ${messageOf(error)}`
    return mergeVerdicts([verdict, isRevisit ? { ...emptyVerdict(), notes: [reason] } : emptyVerdict(reason)])
  }
}
