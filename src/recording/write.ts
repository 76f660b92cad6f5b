import type { Recording } from './format.ts'

/** A recording as JSON with a step on each line, so that it reads well and diffs well. */
export function writeRecording({ version, start, steps }: Recording): string {
  const lines = steps.map((step) => `    ${JSON.stringify(step)}`)
  return [
    '{',
    `  "version": ${version},`,
    ...(start ? [`  "start": ${JSON.stringify(start)},`] : []),
    lines.length ? `  "steps": [\n${lines.join(',\n')}\n  ]` : '  "steps": []',
    '}\n',
  ].join('\n')
}
