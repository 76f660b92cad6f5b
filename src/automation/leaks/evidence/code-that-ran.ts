import { fileInSignature } from '../../../leaks/holders/suspect.ts'
import { declarationAt } from '../../../leaks/origins/origin.ts'
import { PageSources } from '../../browser/page-sources.ts'
import type { AppUnderTest } from '../app-under-test.ts'

/** The code that ran in a page, named as in a signature. */
export interface CodeThatRan {
  /** The source files of the scripts that ran. */
  files: Set<string>
  /** The top-level declarations in which a function ran: `deals.tsx#Deals`. */
  declarations: Set<string>
}

/** Runs `work`, and adds to `ran` what the page ran meanwhile. */
export async function noteCodeThatRuns(app: AppUnderTest, ran: CodeThatRan, work: () => Promise<void>): Promise<void> {
  await app.session.send('Profiler.enable')
  await app.session.send('Profiler.startPreciseCoverage')
  await work()
  // Another page may have loaded by now, and then there is no coverage to take.
  const { result } = await app.session.send('Profiler.takePreciseCoverage').catch(() => ({ result: [] }))
  const sources = new PageSources(app.session, app.scripts)
  await sources.load(result.map(({ url }) => url))
  for (const { url, functions } of result) {
    const script = sources.scriptAt(url)
    if (!script?.text || !script.isMapped) continue
    for (const file of script.sources)
      ran.files.add(fileInSignature({ file: file.replace(/[?#].*/s, ''), mapped: true }))
    for (const [range] of functions.map(({ ranges }) => ranges).filter(([first]) => first?.count)) {
      const { line, column } = script.text.position(range!.startOffset)
      const traced = script.origin(line, column, 'ahead')
      if (!traced.library) ran.declarations.add(declarationAt(traced))
    }
  }
}
