import { describeStep } from '../describe.ts'
import type { Recording } from '../format.ts'

const MAX_NUMBERS = 5
const MAX_LABEL = 80

/**
 * Quotes a label and escapes punctuation as character codes, because Mermaid interprets directives, HTML, Markdown and
 * icons even inside quotes.
 */
function label(text: string): string {
  const clipped = text.length > MAX_LABEL ? `${text.slice(0, MAX_LABEL)}…` : text
  const printable = clipped.replace(/[\p{Cc}\p{Cf}\p{Cs}]/gu, ' ').trim() || '?'
  // Mermaid treats "direction TB" as a statement anywhere in a line, so the space after "direction" is escaped too.
  return `"${printable.replace(/[^\p{L}\p{N} ,]|[ﬂß]|(?<=direction) /gu, (sign) => `#${sign.codePointAt(0)};`)}"`
}

/** Exports a flowchart in which the visited screens are nodes and the steps are arrows. */
export function toMermaid({ steps }: Recording): string {
  const nodes = new Map<string, { id: string; name: string; hasError?: true }>()
  const arrows = new Map<string, { ends: [string, string]; type: string; numbers: number[] }>()
  let from = 'n0'
  for (const [index, step] of steps.entries()) {
    // A hand-written step may have no `expect`, so its destination is unknown.
    const key = step.expect === undefined ? `step ${index}` : `path ${step.expect}`
    const name = step.expect?.split('/').at(-1) ?? `after ${describeStep(step)}`
    const node = nodes.get(key) ?? { id: `n${nodes.size + 1}`, name }
    nodes.set(key, node)
    if (step.errors?.length) node.hasError = true
    const arrowKey = `${from} ${node.id} ${step.type}`
    const arrow = arrows.get(arrowKey) ?? { ends: [from, node.id], type: step.type, numbers: [] }
    arrows.set(arrowKey, arrow)
    arrow.numbers.push(index + 1)
    from = node.id
  }
  const lines = [
    'n0(("start"))',
    ...[...nodes.values()].map(({ id, name, hasError }) => `${id}[${label(name)}]${hasError ? ':::pageError' : ''}`),
    ...[...arrows.values()].map(({ ends, type, numbers }) => {
      const more = numbers.length > MAX_NUMBERS ? ` and ${numbers.length - MAX_NUMBERS} more` : ''
      return `${ends[0]} -->|${label(`${type} ${numbers.slice(0, MAX_NUMBERS).join(', ')}${more}`)}| ${ends[1]}`
    }),
    'classDef pageError stroke:#d93025,stroke-width:3px',
  ]
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join('')}`
}
