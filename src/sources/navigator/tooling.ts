import type { Cause } from '../../core/commands/events.ts'
import type { GuardDecision } from '../../core/declarations/guard.ts'
import { Rejection } from '../../core/commands/rejection.ts'
import { addressOf } from '../../core/routes/route.ts'
import type { Engine } from '../../core/runtime/engine.ts'
import type { Job } from '../../core/runtime/job.ts'
import type { Tooling } from '../../core/runtime/tooling.ts'
import { historyForTooling } from '../../history/tooling.ts'
import { safely } from '../../agent/page/safely.ts'
import type { WireIssuer } from '../../bridge/trail.ts'
import { claimUserInput, hasUserActedSince, withPromptsWatched } from '../../agent/page/user-input.ts'
import type { GuardAnswer, SourceEvent, Steering } from '../../agent/source.ts'
import { LOOP_STOPPED } from '../causes/loop-guard.ts'
import type { CommandTrails } from './command-trails.ts'

/** What is learnt about a command between the time it is issued and its `command` event. */
export interface Notes {
  /** More precise than the core's cause. The core's cause is left unchanged, so inspection does not alter the app. */
  cause: Cause
  answers?: GuardAnswer[]
  delta?: number | undefined
}

type AskedGuard = Omit<GuardAnswer, 'answer'> & { issuer: WireIssuer }

/** Creates the hooks into the engine. They fill `notes` by command id, and the caller removes each ended command. */
export function createTooling(
  engine: Engine,
  notes: Map<number, Notes>,
  trails: CommandTrails,
  steering: Steering,
  emit: (event: SourceEvent) => void,
): Tooling {
  function release(job: Job, run: boolean): void {
    if (!run) job.doom = new Rejection('stale', 'the replay has already run this step.')
    engine.enqueue(job)
  }

  /**
   * Records a guard's answer. Takes the job's id, because a guard that never answers would otherwise keep the job and
   * its issuer alive.
   */
  function keep(
    id: number,
    { guard, route, issuer }: AskedGuard,
    verdict: GuardDecision,
    asked: boolean,
  ): GuardDecision {
    safely(() => trails.sawAnswer(id, issuer, verdict))
    const own = notes.get(id)
    // Always record a leave guard's answer: it depends on what the user typed, and no command contains that input.
    if (own && (asked || guard === 'leave')) {
      const answer =
        typeof verdict === 'object' && verdict ? { ...verdict, redirect: addressOf(verdict.redirect) } : verdict
      own.answers ??= []
      own.answers.push({ guard, route, answer })
    }
    return verdict
  }

  return {
    issuing(job) {
      const isUnprompted = job.cause.by === 'user' && !claimUserInput(steering.isReplaying())
      const cause: Cause = isUnprompted ? { by: 'app' } : job.cause
      const { by, parent } = cause
      const delta = by === 'history' && engine.history ? historyForTooling(engine.history).delta : undefined
      notes.set(job.id, { cause, delta })
      safely(() => trails.begin(job, cause, delta))
      if (trails.wouldHang(job, cause)) job.doom = new Rejection('limit', LOOP_STOPPED)
      return by === 'app' && !parent && steering.holds(job.command, (run) => release(job, run))
    },

    guard({ id }, { kind, route, key }, ask) {
      const gate = { guard: kind, route, issuer: trails.issuerOf({ kind, route, key }) }
      const given = steering.answer(kind, route) as GuardDecision | undefined
      if (given !== undefined) return keep(id, gate, given, true)
      const since = performance.now()
      const { nextId } = engine.state
      const { result, prompted } = withPromptsWatched(ask)
      if (!(result instanceof Promise)) return keep(id, gate, result, prompted)
      return result.then((late) =>
        keep(id, gate, late, prompted || hasUserActedSince(since) || engine.state.nextId !== nextId),
      )
    },

    mutesEffects: () => steering.isReplaying(),
    watch: (id, object, name) => emit({ type: 'watch', id, object, label: { kind: 'watched', name } }),
    unmounting: (id, element) => emit({ type: 'unmounting', id, element }),
  }
}
