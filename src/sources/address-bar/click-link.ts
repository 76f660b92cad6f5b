import { patch } from '../../core/patch.ts'
import { pageLinks } from '../shared/page-links.ts'
import { riskIn } from '../shared/risk.ts'
import { browserNavigation } from '../../agent/page/traversals.ts'

/** Finds the app's own link to a URL. Skips a risky link such as "Sign out" that only happens to lead to that URL. */
export function linkTo(url: string, base: string | undefined): HTMLAnchorElement | undefined {
  const links = pageLinks(base).filter((link) => link.url === url && (!link.risk || link.risk === riskIn(url)))
  return (links.find(({ element }) => element.checkVisibility()) ?? links[0])?.element
}

/**
 * Clicks a link, but prevents it from loading a new document. Returns false if a load had to be prevented, which means
 * that the app's router did not handle the click.
 */
export function clickWithinDocument(link: HTMLAnchorElement): boolean {
  const browser = browserNavigation()!
  let isIntercepted = false
  let isLoad = false
  // This listener is added last, so a router that uses the Navigation API has already handled the event.
  const onNavigate = (event: NavigateEvent) => {
    isLoad ||= !isIntercepted && !event.destination.sameDocument
    if (isLoad) event.preventDefault()
  }
  const unwrap = patch(NavigateEvent.prototype, 'intercept', (intercept, ...args) => {
    isIntercepted = true
    intercept(...args)
  })
  browser.addEventListener('navigate', onNavigate)
  try {
    link.click()
  } finally {
    browser.removeEventListener('navigate', onNavigate)
    unwrap()
  }
  return !isLoad
}

/**
 * Clicks a temporary link, placed beside one of the app's links. Some routers, such as SvelteKit's, handle any link in
 * their part of the page.
 */
export function clickMadeUpLink(href: string): boolean {
  const link = Object.assign(document.createElement('a'), { href, hidden: true })
  ;(document.querySelector('body a[href]')?.parentElement ?? document.body).append(link)
  try {
    return clickWithinDocument(link)
  } finally {
    link.remove()
  }
}
