import type { Program } from 'acorn'
import { arrowAt, classBodyAt } from './script-syntax.ts'
import type { Script, SourceLocation } from './scripts.ts'

/** A function or a class as the user wrote it. */
export interface WrittenFunction {
  name: string | undefined
  /** The top-level declaration that it is inside. */
  within?: string | undefined
  location: SourceLocation
  library: boolean
}

/**
 * The function that starts at a position of a script, which counts from zero. `program` is the syntax of the script, or
 * of at least that function. `ranName` is its name as it ran.
 */
export function functionAt(
  script: Script,
  program: Program | undefined,
  { line, column }: { line: number; column: number },
  ranName: string | undefined,
): WrittenFunction {
  const arrow = program && arrowAt(program, script.text!.offset(line, column))
  // A minifier moves a class to where it is used, and maps its keyword to there. Its body still maps to its own place.
  const body = program && classBodyAt(program, script.text!.offset(line, column))
  const from = body === undefined ? { line, column } : script.text!.position(body)
  const { location, text, name: mapName, library } = script.origin(from.line, from.column, arrow ? 'ahead' : 'back')
  if (!text) return { name: arrow ? ranName : (mapName ?? ranName), location, library }
  const token = text.offset(location.line - 1, location.column - 1)
  const offset =
    body !== undefined
      ? text.classStart(token)
      : arrow && location.mapped
        ? text.arrowStart(token, arrow.hasParams)
        : token
  const start = text.position(offset)
  const written = text.functionNameAt(offset)
  const top = text.topLevelNameAt(start.line)
  const name = written === 'constructor' ? top : location.mapped ? written : (ranName ?? written)
  const within = top === name ? undefined : top
  return { name, within, location: { ...location, line: start.line + 1, column: start.column + 1 }, library }
}
