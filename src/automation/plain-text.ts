/** Text from a page or a file, on one line and with no power over a terminal: controls are shown as escapes. */
export function plain(text: string): string {
  return (
    text
      .replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu, (control) =>
        control === '\n' ? '\\n' : `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
      )
      // CI runners obey these wherever they stand in a line of the log.
      .replace(/##(?=\w*\[)/g, '#\\u0023')
  )
}

/** `3 leaks`, `1 leak`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`
}

/** One argument of a command, as a shell takes it. */
export const forShell = (text: string) => (/^[\w/.:,-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`)
