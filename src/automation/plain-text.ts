/**
 * Makes text from a page or a file safe for a terminal: it stays on one line, and control characters are shown as
 * escapes.
 */
export function plain(text: string): string {
  return (
    text
      .replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu, (control) =>
        control === '\n' ? '\\n' : `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
      )
      // CI runners treat `##[` and `##name[` as commands anywhere in a line of the log.
      .replace(/##(?=\w*\[)/g, '#\\u0023')
  )
}

/** A count with its noun: `3 leaks`, `1 leak`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`
}

/** Quotes one argument of a command for a shell, if needed. */
export const forShell = (text: string) => (/^[\w/.:,-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`)
