import type { WireNode } from '../../bridge/wire.ts'
import { riskIn } from '../../sources/shared/risk.ts'
import { notesForPanel, notesOnHeld } from '../network/describe-held.ts'
import { withoutLeaksOfHolding } from './caused-by-holding.ts'
import { judgeGrowth } from './judge-growth.ts'
import type { Stop } from './measure-growth.ts'
import { suspectsIn, type Verdict } from './verdict.ts'
import type { VisitedApp } from './visited-app.ts'
import { Visitor, type VisitOptions } from './visitor.ts'

/** Which of the finished screens are visited again: those of which something survived, or all. */
export type Revisit = 'suspects' | 'all'

/**
 * Measures growth at the screens that a test, a recording or a person has finished, by opening each again with the params
 * that it last had. No write leaves the page from then on.
 */
export async function revisit(
  app: VisitedApp,
  verdict: Verdict,
  which: Revisit,
  options: VisitOptions & {
    /** Whether the page is a person's, whose app must never take a write that was held back for done. */
    isPersonal?: boolean
  },
): Promise<Verdict> {
  const { ledger } = app.leaks
  const { canSurvey } = app.agent.info
  const suspects = suspectsIn(verdict)
  const wanted = [...ledger.lastFinished.values()].filter(
    ({ route, kind }) => kind === 'screen' && (which === 'all' || suspects.has(route)),
  )
  const risky = wanted.filter(({ route }) => canSurvey && riskIn(route))
  const screens = wanted.filter((node) => !risky.includes(node))
  // Where a route is left by opening the next, the one in front is somewhere to go.
  const front = ledger.shown().findLast(({ kind }) => kind === 'screen')
  if (
    canSurvey &&
    front &&
    screens.length > 0 &&
    !riskIn(front.route) &&
    !screens.some(({ route }) => route === front.route)
  )
    screens.push(front)

  const visitor = new Visitor(app, options)
  const toStop = ({ route, params, opened }: WireNode): Stop => ({
    route,
    async open() {
      await visitor.run(route, { type: 'navigate', route, ...(params !== undefined && { params }) })
      if (canSurvey) await app.settle()
    },
    leave: canSurvey && opened === 'root' && screens.length > 1 ? undefined : () => visitor.leave(route),
  })
  const judge = () => judgeGrowth(app, verdict, screens.map(toStop), { ...options, isRevisit: true })
  const { writes } = app
  const judged = await withoutLeaksOfHolding(
    await judge(),
    writes,
    options.isPersonal ? undefined : judge,
    verdict.leaks,
  )
  const left = risky.map(
    ({ route }) => `Growth was not measured at ${route}, as opening it looks like ${riskIn(route)}.`,
  )
  const held = options.isPersonal ? notesForPanel(writes) : notesOnHeld(writes, [...writes.withoutData])
  return { ...judged, notes: [...(judged.notes ?? []), ...left, ...held] }
}
