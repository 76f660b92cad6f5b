import { eachMapping, TraceMap } from '@jridgewell/trace-mapping'
import { gzipped } from './bundle.js'

/** The bundle cut into pieces, each with the file of `src` that it came from. */
function piecesOf({ code, map }) {
  const lines = code.split('\n')
  const starts = []
  eachMapping(new TraceMap(map), (mapping) => starts.push(mapping))
  return starts.map(({ generatedLine, generatedColumn, source }, index) => {
    const next = starts[index + 1]
    const end = next?.generatedLine === generatedLine ? next.generatedColumn : undefined
    return { file: /src\/(.*)/.exec(source ?? '')?.[1], text: lines[generatedLine - 1].slice(generatedColumn, end) }
  })
}

/** For each group of files, how many gzipped bytes the bundle would lose without it. The largest comes first. */
export function profile(bundled, groupOf) {
  const pieces = piecesOf(bundled).map(({ file, text }) => ({ group: file && groupOf(file), text }))
  const sizeOf = (some) => gzipped(some.map(({ text }) => text).join(''))
  const whole = sizeOf(pieces)
  return [...new Set(pieces.map(({ group }) => group).filter(Boolean))]
    .map((name) => [name, whole - sizeOf(pieces.filter(({ group }) => group !== name))])
    .sort((a, b) => b[1] - a[1])
}
