import { fits, isPlainUrl } from '../../automation/explore/route-choice.ts'
import type { CodeThatRan } from '../../automation/leaks/evidence/code-that-ran.ts'
import { leakTitle } from '../../automation/leaks/report/describe-leak.ts'
import { forShell } from '../../automation/plain-text.ts'
import { distinct, namesOf, type Leak } from '../../leaks/judge/verdict.ts'
import { GRACE } from '../../leaks/limits.ts'
import { redacted } from '../output.ts'
import type { Flags } from './flags.ts'
import { withStatus, type Checked, type LeakRun } from './leak-run.ts'

/** The command that checks just this leak again. It has the options that the run needed, but no secret's value. */
export function commandToConfirm(
  leak: Leak,
  { file, urls = {}, companionsOf }: Omit<Checked, 'verdict'>,
  flags: Omit<Flags, 'repeat'>,
): string {
  const route = leak.scenario?.route ?? leak.route
  const url = companionsOf && Object.hasOwn(urls, route) ? urls[route]! : ''
  const isUsable = (one: string) => isPlainUrl(one) && !/,|\[redacted/.test(one)
  const only = distinct([isUsable(url) ? url : route, ...(companionsOf?.(route) ?? []).filter(isUsable)]).join()
  const options = {
    url: redacted(Object.assign(new URL(flags.url), { username: '', password: '' }).href),
    only: file === undefined && only,
    interact: flags.interact,
    strict: flags.strict,
    grace: flags.grace !== GRACE && `${flags.grace}ms`,
    network: flags.network,
    app: flags.app,
    setup: flags.setup,
    'storage-state': flags.storageState,
    'ignore-https-errors': flags.ignoreHttpsErrors,
    'browser-arg': flags.browserArg,
    'allow-write': flags.allowWrite,
    'ignore-error': flags.ignoreError,
    'source-root': flags.sourceRoot,
    secret: flags.secret?.map((text) => text.split('=')[0]!),
    confirm: leak.signature,
  }
  const words = Object.entries(options).flatMap(([name, given]) =>
    [given || []]
      .flat()
      .map((value) =>
        value === true ? `--${name}` : `--${name}${value.startsWith('-') ? '=' : ' '}${forShell(value)}`,
      ),
  )
  return ['npx navscope leaks', ...(file === undefined ? [] : [forShell(file)]), ...words].join(' ')
}

/** For a run that did not find the leak, the reasons why that does not prove that the leak is fixed. */
function whyNotRepeated(
  run: LeakRun,
  all: readonly Checked[],
  { only, confirm = '' }: Flags,
  ran: CodeThatRan,
): string[] {
  const measured = all
    .flatMap(({ verdict }) => verdict.measured)
    .map((name) => ({ name, urls: [run.urls[name] ?? []].flat() }))
  const isNamed = !!only || run.recordings.length > 0
  const missing = (only ?? []).filter(
    (entry) => (isPlainUrl(entry) || !entry.startsWith('/')) && !measured.some((route) => fits(entry, route)),
  )
  const places = [...confirm.matchAll(/(?<=:| from )([^#:]+?)#([^.@ ]*)/g)]
  const isKnown = places.some(([, file, name]) =>
    isNamed ? ran.files.has(file!) : ran.declarations.has(`${file}#${name}`),
  )
  const advice = isNamed
    ? 'If that was moved or deleted, run the check without --confirm.'
    : 'Name its route with --only.'
  return [
    ...missing.map((entry) => `${entry} is no longer a screen of the app, or did not open again.`),
    ...run.pageErrors.map(
      ({ route, message }) => `${route} failed, so it may not have got as far as the leak: ${message}`,
    ),
    ...(isKnown || (isNamed && (places.length === 0 || ran.files.size === 0))
      ? []
      : [`The code that ${confirm} names did not run. ${advice}`]),
  ]
}

/** A signature without its declaration names: only its kind and its file. */
const withoutNames = (signature: string) => signature.split('#')[0]

/** Turns the run into an answer to whether one leak is fixed. Other leaks become notes. */
export function confirmation(run: LeakRun, all: readonly Checked[], flags: Flags, ran: CodeThatRan): LeakRun {
  const signature = flags.confirm!
  const leaks = run.leaks.filter((leak) => namesOf(leak).includes(signature))
  const others = run.leaks
    .filter((leak) => !leaks.includes(leak))
    .map((leak) => `Another leak was seen: ${leakTitle(leak)} (${leak.signature}).`)
  const renamed = run.leaks
    .filter((leak) => namesOf(leak).some((name) => withoutNames(name) === withoutNames(signature)))
    .map(
      (leak) => `${leak.signature} leaks in the same way and the same file, and may be the same leak under a new name.`,
    )
  const doubts =
    leaks.length > 0 || run.doubts.length > 0 ? run.doubts : [...renamed, ...whyNotRepeated(run, all, flags, ran)]
  return withStatus({ ...run, leaks, doubts, notes: [...run.notes, ...others], confirms: signature })
}
