import type { Program } from 'acorn'
import { arrowAt, classBodyAt } from './script-syntax.ts'
import type { Script, SourceLocation } from './scripts.ts'

/** A function or a class as the user wrote it. */
export interface WrittenFunction {
  name: string | undefined
  /** The name of the top-level declaration that contains the function. */
  within?: string | undefined
  location: SourceLocation
  library: boolean
}

/**
 * Finds the original function that starts at a zero-based position in a script. `program` is the syntax tree of the
 * script, or at least of that function. `ranName` is the function's name at run time.
 */
export function functionAt(
  script: Script,
  program: Program | undefined,
  { line, column }: { line: number; column: number },
  ranName: string | undefined,
): WrittenFunction {
  const arrow = program && arrowAt(program, script.text!.offset(line, column))
  // A minifier moves a class to where it is used, and maps the `class` keyword to that place. The class body still maps
  // to the original definition.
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
