import * as v from 'valibot'
import { recordingSchema, startSchema, stepSchema } from '../recording/format.ts'
import { pictureNodeSchema, pictureSchema } from '../recording/pictures/format.ts'
import { shownSchema } from '../recording/whole/assertion.ts'
import { standInsSchema } from '../recording/whole/parts.ts'
import { replaySetupSchema } from '../recording/whole/replay-setup.ts'
import {
  inputSchema,
  journalEntrySchema,
  wholeStepSchema,
  commandSchema,
  entrySchema,
  nodeSchema,
  routeSchema,
  statusSchema,
  surveySchema,
} from './wire.ts'

const nothing = v.object({})
const steps = v.array(stepSchema)

const outcome = { status: v.picklist(['applied', 'blocked', 'rejected', 'queued']), reason: v.optional(v.string()) }
const stepResult = v.object({
  ...outcome,
  path: v.string(),
  errors: v.array(v.string()),
  gaps: v.optional(v.array(v.string())),
})

const replayResult = v.object({
  ...stepResult.entries,
  unanswered: v.optional(v.array(v.string())),
  missed: v.optional(v.string()),
  ledTo: v.optional(steps),
  url: v.optional(v.string()),
  loads: v.optional(v.boolean()),
})
/** `patience` is how many milliseconds to keep waiting once the page is idle. */
const waiting = { upcoming: steps, patience: v.number() }

/** The page errors that were recorded at a step, and the time of the last of these errors. */
const awaitedError = v.object({ errors: v.array(v.string()), time: v.optional(v.number()) })

const survivor = v.object({
  kind: v.picklist(['coordinator', 'model', 'element', 'component', 'state', 'watched']),
  name: v.optional(v.string()),
  marker: v.string(),
})

const judgement = v.variant('status', [
  v.object({ status: v.literal('could-not-judge'), reason: v.string() }),
  v.object({
    status: v.literal('judged'),
    unjudged: v.number(),
    nodes: v.array(
      v.object({
        nodeId: v.number(),
        route: v.string(),
        path: v.string(),
        /** The `seq` of the log entry whose command finished this node. */
        commandSeq: v.optional(v.number()),
        survivors: v.array(survivor),
      }),
    ),
  }),
])

/** The methods that a client can call on an agent. Each side validates what it receives against these schemas. */
export const METHODS = {
  /**
   * Returns the log entries whose `seq` is greater than `after`. With `wait`, the agent answers only once something has
   * changed, so a client that keeps calling gets a stream at its own pace. If older entries have been dropped, `base`
   * is the tree before the first entry returned. The status can change without a new entry. To miss no such change, a
   * client passes back the `heard` of the previous result.
   */
  read: {
    args: v.object({ after: v.number(), wait: v.optional(v.boolean()), heard: v.optional(v.number()) }),
    result: v.object({
      base: v.optional(v.array(nodeSchema)),
      entries: v.array(entrySchema),
      status: statusSchema,
      heard: v.optional(v.number()),
    }),
  },
  status: { args: nothing, result: statusSchema },
  routes: { args: nothing, result: v.array(routeSchema) },
  /** Collects the links on the page. Their params become the `samples` that `routes` returns. */
  survey: { args: nothing, result: surveySchema },
  /** Issues a command, from the node `fromId` or else from the active node. */
  dispatch: { args: v.object({ command: commandSchema, fromId: v.optional(v.number()) }), result: v.object(outcome) },
  /** Returns the tree that a command would produce if no guard stopped it. Changes nothing. */
  preview: {
    args: v.object({ command: commandSchema }),
    result: v.union([v.object({ nodes: v.array(nodeSchema) }), v.object({ reason: v.string() })]),
  },
  /** Outlines a node on the page. Without an id, removes the outline. */
  highlight: { args: v.object({ id: v.optional(v.number()) }), result: nothing },
  /**
   * Finds the component that renders a node, and stores the component under `PICKED_COMPONENT` for DevTools to open.
   */
  pickComponent: { args: v.object({ id: v.number() }), result: v.object({ name: v.optional(v.string()) }) },
  /** The text of a script or source map of the page's own origin, which an extension is not allowed to fetch. */
  readSource: { args: v.object({ url: v.string() }), result: v.object({ text: v.optional(v.string()) }) },
  /** The addresses of the scripts that the page has loaded. */
  listScripts: { args: nothing, result: v.object({ scripts: v.array(v.string()) }) },
  /** A picture of the page as it is now. */
  takePicture: { args: nothing, result: v.object({ picture: pictureSchema, parts: v.array(pictureNodeSchema) }) },

  getRecording: { args: nothing, result: recordingSchema },
  /** Discards what was recorded, and starts a new recording from the current tree. */
  startRecording: { args: nothing, result: nothing },
  stopRecording: { args: nothing, result: nothing },
  /** Pauses or resumes the recording, so that a tool's own navigations are not recorded. */
  pauseRecording: { args: v.object({ isPaused: v.boolean() }), result: nothing },
  /** Sets the note of a step of the recording. An empty note removes the existing note. */
  noteStep: { args: v.object({ index: v.number(), note: v.string() }), result: nothing },

  /** Returns the step with the secrets that the page knows redacted. */
  redact: { args: v.object({ step: stepSchema }), result: v.object({ step: stepSchema }) },
  /** Marks a text as a secret, so that it is redacted both in what has been recorded and in what will be. */
  strike: { args: v.object({ value: v.pipe(v.string(), v.nonEmpty()) }), result: nothing },

  checkSteps: {
    args: v.object({ steps }),
    result: v.object({ fault: v.optional(v.object({ index: v.number(), reason: v.string() })) }),
  },
  beginReplay: { args: v.object({ start: startSchema, upcoming: steps }), result: stepResult },
  /**
   * A result with `reloads` means that the page is about to reload. The client then calls `resumeReplay` on the new
   * page's agent.
   */
  replayStep: {
    args: v.object({ step: stepSchema, upcoming: steps }),
    result: v.union([stepResult, v.object({ reloads: v.literal(true) })]),
  },
  resumeReplay: { args: v.object({ upcoming: steps }), result: stepResult },
  /** The page errors that have occurred so far during the current step. */
  stepErrors: { args: nothing, result: v.object({ errors: v.array(v.string()) }) },
  endReplay: { args: nothing, result: stepResult },

  /** Reloads the page, and begins a whole recording. */
  recordEverything: { args: nothing, result: nothing },
  /** Lets the tester point at what is wrong on the page, which becomes a step of the whole recording. */
  pointAtWrong: { args: nothing, result: nothing },
  /**
   * Returns the entries that have changed since revision `after`, in the current whole recording or in the journal
   * `id`. If `isWhole` is false, some entries were lost during a page load.
   */
  readWhole: {
    args: v.object({ after: v.number(), isFinal: v.boolean(), id: v.optional(v.number()) }),
    result: v.object({
      id: v.number(),
      entries: v.array(journalEntrySchema),
      hasMore: v.boolean(),
      isWhole: v.boolean(),
      standIns: standInsSchema,
    }),
  },
  /** Lists the whole recordings in the origin's storage. Each id is the time at which that recording began. */
  listJournals: { args: nothing, result: v.array(v.object({ id: v.number(), steps: v.number() })) },
  dropJournal: { args: v.object({ id: v.number() }), result: nothing },
  /** Reloads the page in the state in which a whole recording began. `leaveReplay` loads the user's own page again. */
  loadForReplay: { args: v.object({ replaySetup: replaySetupSchema }), result: nothing },
  leaveReplay: { args: nothing, result: nothing },
  /**
   * The first half of a step: finds the target and returns the input to make. The client calls again while `hasMore` is
   * true, for example after a hover that opens a menu.
   */
  aimStep: {
    args: v.object({ step: wholeStepSchema, serial: v.number(), imitates: v.boolean(), ...waiting }),
    result: v.object({
      input: v.optional(inputSchema),
      hasMore: v.optional(v.boolean()),
      reason: v.optional(v.string()),
      shown: v.optional(shownSchema),
    }),
  },
  concludeStep: {
    args: v.object({ step: v.optional(wholeStepSchema), awaited: v.optional(awaitedError), ...waiting }),
    result: v.union([replayResult, v.object({ hasMissed: v.literal(true) })]),
  },
  rewindWholeReplay: { args: v.object({ time: v.number() }), result: nothing },
  endWholeReplay: { args: nothing, result: replayResult },

  /**
   * Makes the views release the finished nodes, and releases a control object that shows whether garbage was collected.
   * Force a garbage collection next.
   */
  armLeakCheck: { args: nothing, result: v.object({ ticket: v.number() }) },
  judgeLeaks: { args: v.object({ ticket: v.number() }), result: judgement },
} as const

export type Method = keyof typeof METHODS
export type ArgsOf<M extends Method> = v.InferOutput<(typeof METHODS)[M]['args']>
export type ResultOf<M extends Method> = v.InferOutput<(typeof METHODS)[M]['result']>

export type Handlers = { [M in Method]: (args: ArgsOf<M>) => ResultOf<M> | Promise<ResultOf<M>> }
