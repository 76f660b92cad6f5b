import { patch } from '../../core/patch.ts'
import { pageLinks } from '../shared/page-links.ts'
import { riskIn } from '../shared/risk.ts'
import { browserNavigation } from '../../agent/page/traversals.ts'

/** The app's own link to a URL. Never one like "Sign out" that only happens to lead there. */
export function linkTo(url: string, base: string | undefined): HTMLAnchorElement | undefined {
  const links = pageLinks(base).filter((link) => link.url === url && (!link.risk || link.risk === riskIn(url)))
  return (links.find(({ element }) => element.checkVisibility()) ?? links[0])?.element
}

/** Clicks a link, but lets it load no document. False if it would have: the app's router did not take the click. */
export function clickWithinDocument(link: HTMLAnchorElement): boolean {
  const browser = browserNavigation()!
  let isIntercepted = false
  let isLoad = false
  // Added last, so a router that is built on the Navigation API has had its turn.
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

/** Some routers, as SvelteKit's, take any link in their part of the page. This offers them one, beside the app's own. */
export function clickMadeUpLink(href: string): boolean {
  const link = Object.assign(document.createElement('a'), { href, hidden: true })
  ;(document.querySelector('body a[href]')?.parentElement ?? document.body).append(link)
  try {
    return clickWithinDocument(link)
  } finally {
    link.remove()
  }
}
