import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { Option, type Command } from 'commander'
import { ChromeApp } from '../automation/browser/chrome-app.ts'
import { readRecordingFile } from '../automation/replay/recording-file.ts'
import { GRACE } from '../leaks/limits.ts'
import { shownUrl } from '../automation/browser/load-app.ts'
import { holdingAny } from '../automation/replay/replay-in-app.ts'
import { isWhole, type Recording } from '../recording/format.ts'
import { secretVariable } from '../recording/secrets/placeholders.ts'
import { NETWORKS, planReplay, requireSecrets, type Network, type ReplayPlan } from '../recording/whole/replay-setup.ts'
import { addBrowserFlags, browserOptionsFrom, type BrowserFlags } from './browser-flags.ts'
import { importFunction } from './import-function.ts'
import { hideInOutput, printWarning, progress } from './output.ts'
import { collectEach, collectPathPattern, parseDuration, parseUrl } from './parse-arguments.ts'

/** The options of every command that drives an app. */
export interface AppFlags extends BrowserFlags {
  url: string
  app?: string
  timeout?: number
  headed?: true
  setup?: string
  secret?: string[]
  ignoreError?: string[]
  network?: Network
  allowWrite?: string[]
  json?: true
}

/** The options of every command that looks for leaks. */
export interface LeakFlags {
  grace: number
  saveSnapshots?: string
}

export function addAppFlags(command: Command): Command {
  command
    .requiredOption('--url <url>', 'where the app is served', parseUrl)
    .option('--json', 'print one JSON document on standard output')
    .option('--ignore-error <text>', 'pass over page errors that hold it; may be repeated', collectEach)
  return addBrowserFlags(command.optionsGroup('Browser:'))
    .option('--setup <module>', 'first run its default export, (page, url), with a Puppeteer page')
    .option('--secret <key[=value]>', 'a redacted value; with no value, from NAVSCOPE_SECRET_<KEY>', collectEach)
    .option('--app <name>', 'which navigator, on a page with several')
    .option('--timeout <time>', 'how long the page may take to load or to answer (default: 30s)', parseDuration)
    .option('--headed', 'show the browser')
    .optionsGroup('Options:')
}

export function addLeakFlags(command: Command): Command {
  const grace = new Option('--grace <time>', 'how long a timeout or a request may hold a finished screen')
  return command
    .addOption(grace.argParser(parseDuration).default(GRACE, `${GRACE / 1000}s`))
    .option('--save-snapshots <folder>', "keep the heap snapshots, for DevTools' Memory tab")
}

export const addAllowWrite = (command: Command) =>
  command.option(
    '--allow-write <pattern>',
    'let writes to this path go out, as /api/search or /rpc/*; may be repeated',
    collectPathPattern,
  )

/** The option that was meant to sign in, if one was given. */
export const signInFlag = ({ storageState, setup }: AppFlags) => (storageState ? '--storage-state' : setup && '--setup')

/** The values given with `--secret`, by key. */
export function secretsFrom({ secret = [] }: Pick<AppFlags, 'secret'>, env = process.env): Record<string, string> {
  return Object.fromEntries(
    secret.map((text) => {
      const equals = text.indexOf('=')
      if (equals > 0) return [text.slice(0, equals), text.slice(equals + 1)]
      const value = env[secretVariable(text)]
      if (value !== undefined) return [text, value]
      // The message does not quote the argument, which may be the secret itself.
      throw new Error('A --secret has no value. Give key=value, or give the key and set NAVSCOPE_SECRET_<KEY>.')
    }),
  )
}

/** The replay options that the flags set. */
export function replayOptionsFrom(flags: AppFlags) {
  return { secrets: secretsFrom(flags), ignoresError: holdingAny(flags.ignoreError) }
}

/** A recording that is about to be replayed. */
export interface Planned extends ReplayPlan {
  file: string
  recording: Recording
  /** Whether writes are held back during the replay. */
  holdsWrites: boolean
}

export function addNetworkFlag(command: Command): Command {
  const help = "where a whole recording's answers come from (default: recorded)"
  return command.addOption(new Option('--network <source>', help).choices(NETWORKS))
}

function planFile(file: string, recording: Recording, flags: AppFlags): Planned {
  if (!isWhole(recording) && flags.network === 'recorded')
    throw new Error(`${file} holds navigation alone, and no answers. Leave --network out, or use \`navscope record\`.`)
  // Detect a recording that `explore` saved: no person chose its steps, and it has no recorded responses.
  const isWalk =
    recording.steps.length > 0 && recording.steps.every(({ cause }) => cause === 'replay') && !recording.answers?.length
  const plan = planReplay(recording, secretsFrom(flags), flags.network ?? (isWalk ? 'live' : undefined))
  requireSecrets(plan, `Give those of ${file} with ${plan.missing.map((key) => `--secret ${key}=…`).join(' ')}.`)
  return { file, recording, ...plan, holdsWrites: isWalk && flags.network === undefined }
}

/** Reads recordings. Throws if one needs a secret that was not given. */
export const planFiles = (files: readonly string[], flags: AppFlags) =>
  files.map((file) => readRecordingFile(file)).map((recording, at) => planFile(files[at]!, recording, flags))

/** Opens the app as the flags say, runs `work`, and closes the browser. Bad flags fail before a browser starts. */
export async function withApp<Result>(
  flags: AppFlags & Partial<LeakFlags>,
  work: (app: ChromeApp) => Promise<Result>,
  { replaySetup, holdsWrites }: Partial<Pick<Planned, 'replaySetup' | 'holdsWrites'>>,
): Promise<Result> {
  const { url, app: name, timeout, headed, saveSnapshots } = flags
  hideInOutput(secretsFrom(flags))
  if (timeout === 0) throw new Error('--timeout must be more than 0.')
  const browser = browserOptionsFrom(flags)
  const setup =
    flags.setup === undefined ? undefined : await importFunction(flags.setup, 'setup script', 'async (page, url) => {}')
  if (saveSnapshots !== undefined) mkdirSync(saveSnapshots, { recursive: true })
  let snapshots = 0
  function onSnapshot() {
    progress('Something survived a collection. Taking a heap snapshot')
    return saveSnapshots === undefined ? undefined : join(saveSnapshots, `navscope-${++snapshots}.heapsnapshot`)
  }
  progress(`Opening ${shownUrl(url)}`)
  const onHandOver = () => progress('The app has started an agent or a router of its own. Beginning again with that')
  return ChromeApp.run(
    {
      url,
      name,
      timeout,
      headed,
      ...browser,
      replaySetup,
      holdsWrites,
      allowWrite: flags.allowWrite,
      setup,
      onSnapshot,
      onHandOver,
    },
    async (app) => {
      if (replaySetup) return work(app)
      const { notice } = await app.agent.call('status', {})
      if (app.agent.info.isAttached)
        progress(`Attached: following ${app.agent.info.isGuessing ? 'the address bar' : app.agent.info.name}`)
      if (notice) printWarning(notice)
      return work(app)
    },
  )
}
