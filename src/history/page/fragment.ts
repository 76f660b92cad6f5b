import type { Command } from '../../core/commands/command.ts'

/** The id that the part of a URL after its `#` names. */
export function idIn(fragment = ''): string {
  try {
    return decodeURIComponent(fragment)
  } catch {
    return fragment
  }
}

/** The id of the element that a command asks to be scrolled to, or the empty string. */
export function fragmentOf(command: Command): string {
  return command.fragment ?? (command.type === 'openLink' ? idIn((command as { url: string }).url.split('#')[1]) : '')
}

/** The id that a click is about to jump to, if the browser would find it in a covered screen. */
export function coveredTargetOf(click: MouseEvent): string | undefined {
  const link = (click.target as Element).closest?.('a')
  const isPlain = !(click.defaultPrevented || click.ctrlKey || click.metaKey || click.shiftKey)
  if (!isPlain || !link?.hash || link.href.split('#')[0] !== location.href.split('#')[0]) return undefined
  const id = idIn(link.hash.slice(1))
  return document.getElementById(id)?.closest('[inert]') ? id : undefined
}
