/*
 * Reads names from the original source text. A source map's `names` are not enough: a minifier that inlines
 * `const onResize = () => …` leaves no token to carry the name. The text may be TypeScript, JSX or any other language,
 * so this code only looks at a few words around a position.
 */

const NAME = String.raw`[\p{ID_Start}$_#][\p{ID_Continue}$]*`
const pattern = (source: string) => new RegExp(source, 'u')

const IDENTIFIER = pattern(String.raw`^(?!(?:const|let|var|import|export)\b)${NAME}`)
const DECLARED = String.raw`(?:async\s+)?(?:function\b\s*\*?\s*|class\s+(?!extends\b))`
const DECLARED_AHEAD = pattern(String.raw`^(?:export\s+)?(?:default\s+)?${DECLARED}(${NAME})`)
const METHOD_AHEAD = pattern(String.raw`^(?:(?:async|static|get|set)\s+)*(${NAME})\s*(?:<[^>]*>)?\(`)
const METHOD_BEHIND = pattern(String.raw`(${NAME})(?:<[^>]*>)?$`)
const WRAPPER = String.raw`(?:(?:React\.)?(?:useCallback|memo|forwardRef)(?:<[^>]*>)?\(\s*)*`
const ASSIGNED_BEHIND = pattern(
  String.raw`(${NAME})\s*(?::[^=\n,(){}]*=|=|:)\s*${WRAPPER}(?:async\s*)?(?:function\s*\*?\s*)?$`,
)
const TOP_LEVEL = pattern(
  String.raw`^(?:export\s+)?(?:default\s+)?(?:abstract\s+)?(?:${DECLARED}|(?:const|let|var)\s+)(${NAME})`,
)
const NESTED = [
  pattern(String.raw`^${DECLARED}(${NAME})`),
  pattern(String.raw`^(?:const\s+)?(${NAME})\s*[:=].*(?:=>|\bfunction\b|[{(]$)`),
  pattern(String.raw`^(?:(?:async|static)\s+)*(?!(?:if|for|while|switch|catch)\b)(${NAME})\([^()]*\)[^=]*\{$`),
]
const KEYWORDS = new Set(['async', 'function', 'return', 'class'])
const WINDOW = 160

/** A text that can be accessed by line and column. Both count from zero. */
export class SourceText {
  readonly text: string
  readonly #lineStarts = [0]

  constructor(text: string) {
    this.text = text
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.#lineStarts.push(at + 1)
  }

  offset(line: number, column: number): number {
    return (this.#lineStarts[line] ?? this.text.length) + column
  }

  position(offset: number): { line: number; column: number } {
    const line = this.#lineStarts.findLastIndex((start) => start <= offset)
    return { line, column: offset - this.#lineStarts[line]! }
  }

  /** Returns undefined for a line past the end of the text. */
  line(line: number): string | undefined {
    return line in this.#lineStarts
      ? this.text.slice(this.offset(line, 0), this.offset(line + 1, 0)).trimEnd()
      : undefined
  }

  identifierAt(offset: number): string | undefined {
    return IDENTIFIER.exec(this.text.slice(offset, offset + WINDOW))?.[0]
  }

  /** Whether the name at an offset is declared by an unindented `const`. */
  isTopConstantAt(offset: number): boolean {
    return /^(export +)?const +$/.test(this.text.slice(offset - this.position(offset).column, offset))
  }

  /**
   * Returns the start of an arrow function, given its first mapped token. Most source maps do not map the opening
   * bracket, so that token is the first parameter or, if there are no parameters, the start of the body.
   */
  arrowStart(offset: number, hasParams: boolean): number {
    const from = Math.max(0, offset - WINDOW)
    const behind = this.text.slice(from, offset)
    const ahead = this.text.slice(offset, offset + WINDOW)
    if (/^(async\b|\([^()]*\)\s*(:[^=]*)?=>)/.test(ahead)) return offset
    // In `on(event => …)` the bracket belongs to the call, not to the arrow function.
    if (hasParams) return /^[\w$]+\s*=>/.test(ahead) ? offset : from + (/\(\s*$/.exec(behind)?.index ?? behind.length)
    // Vite rewrites `component: () => import(…)`, and maps the function's body to the key before the function.
    const key = /=>[\s({]*$/.test(behind) ? null : /^[\w$]+\s*[:=]\s*(?=(async\s*)?\(\)\s*=>)/.exec(ahead)
    if (key) return offset + key[0].length
    const header = [...behind.matchAll(/(\([^()]*\)\s*(:[^=()]*)?|[\w$]+\s*)=>/g)].at(-1)
    return header ? from + header.index : offset
  }

  /** Returns the start of a class, given the start of its body. */
  classStart(offset: number): number {
    const from = Math.max(0, offset - WINDOW)
    const keyword = [...this.text.slice(from, offset + 5).matchAll(/\bclass\b/g)].at(-1)
    return keyword ? from + keyword.index : offset
  }

  /** Returns the name of a function or a class. `offset` may be at its keyword, its name or its parameters. */
  functionNameAt(offset: number): string | undefined {
    const ahead = this.text.slice(offset, offset + WINDOW)
    const behind = this.text.slice(Math.max(0, offset - WINDOW), offset)
    return [
      DECLARED_AHEAD.exec(ahead),
      /\b(class|function)\s+$/.test(behind) ? pattern(`^(${NAME})`).exec(ahead) : null,
      METHOD_AHEAD.exec(ahead),
      ahead.startsWith('(') ? METHOD_BEHIND.exec(behind) : null,
      ASSIGNED_BEHIND.exec(behind),
    ]
      .map((match) => match?.[1])
      .find((name) => name !== undefined && !KEYWORDS.has(name))
  }

  /** The names of the declarations that a line is indented under, outermost first. */
  namesAround(line: number): string[] {
    const names: string[] = []
    for (let above = line, least = Infinity; above >= 0 && least > 0; above--) {
      const text = this.line(above)?.slice(0, WINDOW) ?? ''
      const indent = text.search(/\S/)
      if (indent < 0 || indent >= least) continue
      least = indent
      const name = indent > 0 && above < line && NESTED.map((one) => one.exec(text.trim())?.[1]).find(Boolean)
      if (name) names.unshift(name)
    }
    return [this.topLevelNameAt(line) ?? [], names].flat()
  }

  /**
   * Returns the name of the nearest unindented declaration at or above a line. This is usually the enclosing component,
   * hook or class.
   */
  topLevelNameAt(line: number): string | undefined {
    return TOP_LEVEL.exec(this.#topLevelHeadAt(line))?.[1]
  }

  /** Whether the top-level declaration around a line declares a function or a class, rather than data. */
  isInFunction(line: number): boolean {
    return /\b(function|class)\b|=>|=\s*(async\s*)?\(/.test(this.#topLevelHeadAt(line).split('\n')[0]!)
  }

  #topLevelHeadAt(line: number): string {
    for (let above = Math.min(line, this.#lineStarts.length - 1); above >= 0; above--) {
      const start = this.#lineStarts[above]!
      const head = this.text.slice(start, start + WINDOW)
      // Stop at any unindented statement, because it is top-level code even if it declares nothing.
      if (/^[a-z_$]/i.test(head)) return head
    }
    return ''
  }
}
