import type { Command } from '../../core/commands/command.ts'

/** Returns the element id that a URL's fragment (the part after the `#`) names. */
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

/** If a click on an in-page link would jump to an element in a covered screen, returns the id of that element. */
export function coveredTargetOf(click: MouseEvent): string | undefined {
  const link = (click.target as Element).closest?.('a')
  const isPlain = !(click.defaultPrevented || click.ctrlKey || click.metaKey || click.shiftKey)
  if (!isPlain || !link?.hash || link.href.split('#')[0] !== location.href.split('#')[0]) return undefined
  const id = idIn(link.hash.slice(1))
  return document.getElementById(id)?.closest('[inert]') ? id : undefined
}
