import type { Recording } from './format.ts'

const listOf = (name: string, items: readonly unknown[]) =>
  items.length
    ? `  "${name}": [\n${items.map((item) => `    ${JSON.stringify(item)}`).join(',\n')}\n  ]`
    : `  "${name}": []`

/** A recording as JSON with a step or an answer on each line, so that it reads well and diffs well. */
export function writeRecording({ version, start, standIns, steps, answers }: Recording): string {
  const fields = [
    `  "version": ${version}`,
    ...(start ? [`  "start": ${JSON.stringify(start)}`] : []),
    ...(standIns ? [`  "standIns": ${JSON.stringify(standIns)}`] : []),
    listOf('steps', steps),
    ...(answers ? [listOf('answers', answers)] : []),
  ]
  return `{\n${fields.join(',\n')}\n}\n`
}
