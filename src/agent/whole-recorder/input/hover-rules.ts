/** For each style sheet, the selectors that show something on hover, and the sheet's rule count when they were read. */
const bySheet = new WeakMap<CSSStyleSheet, { count: number; selectors: string[] }>()

function selectorsIn(rules: CSSRuleList, outer?: string): string[] {
  return [...rules].flatMap((rule) => {
    const { selectorText, style, cssRules } = rule as Partial<CSSStyleRule>
    const selector = selectorText?.replaceAll('&', `:is(${outer})`) ?? outer
    const shows =
      selector?.includes(':hover') && (style?.visibility === 'visible' || (style?.display && style.display !== 'none'))
    return [...(shows ? [selector!] : []), ...(cssRules?.length ? selectorsIn(cssRules, selector) : [])]
  })
}

function selectorsOf(sheet: CSSStyleSheet): string[] {
  try {
    const { cssRules } = sheet
    if (bySheet.get(sheet)?.count !== cssRules.length)
      bySheet.set(sheet, { count: cssRules.length, selectors: selectorsIn(cssRules) })
    return bySheet.get(sheet)!.selectors
  } catch {
    // A sheet of another site cannot be read.
    return []
  }
}

/** Whether a style rule shows the element only while the pointer is where it is now. */
export function isShownByHover(element: Element): boolean {
  const { styleSheets = [], adoptedStyleSheets = [] } = element.getRootNode() as Partial<DocumentOrShadowRoot>
  const matches = (selector: string) => CSS.supports(`selector(:is(${selector}))`) && element.matches(selector)
  return [...styleSheets, ...adoptedStyleSheets]
    .flatMap(selectorsOf)
    .some((selector) => matches(selector) && !matches(selector.replace(/(?<!\\):hover/g, ':not(*)')))
}
