import type { Step } from '../../recording/format.ts'
import { browserNavigation, STANDS_FOR_LOAD } from '../page/traversals.ts'

/** Performs a browser step, such as Back or Reload, but never leaves the app. Returns the reason if it cannot. */
export function takeBrowserStep({ type, url, count = 1 }: Step): string | undefined {
  if (type === 'browserBack' || type === 'browserForward') {
    const delta = (type === 'browserBack' ? -1 : 1) * Number(count)
    const navigation = browserNavigation()
    if (!navigation?.entries()[navigation.currentEntry!.index + delta]) return "The app's history has no such entry."
    history.go(delta)
    return undefined
  }
  if (type === 'browserLoad') {
    const next = URL.parse(String(url), location.href)
    if (next?.origin !== location.origin) return "Its address is not one of the app's."
    // The browser would not load a URL that differs only in its fragment, so set the URL and then reload.
    History.prototype.pushState.call(history, null, '', next)
  }
  const navigation = type === 'browserLoad' ? browserNavigation() : undefined
  if (navigation) navigation.reload({ info: STANDS_FOR_LOAD })
  else location.reload()
  return undefined
}
