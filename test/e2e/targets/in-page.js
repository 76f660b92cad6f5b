import { getByRoleSelector, Ivya } from 'ivya'
import { getAriaRole } from 'ivya/utils'
import { nameOf } from '../../../src/agent/targets/elements.ts'
import { findAll } from '../../../src/agent/targets/find.ts'
import { keepSearchResults } from '../../../src/agent/targets/page-queries.ts'

Object.assign(window, { findAll, keepSearchResults })

/** Asks Navscope and Playwright for each role in the page, alone and with each name. Lists where they differ. */
window.compareRoles = () => {
  const engine = Ivya.create({ browser: 'chromium', testIdAttribute: 'data-testid' })
  const all = engine.queryLocatorSelectorAll('css=*', document)
  const asked = all.flatMap((element) => {
    const [role, name] = [getAriaRole(element), nameOf(element) || undefined]
    return role ? [{ role }, { role, name }].map((locator) => JSON.stringify(locator)) : []
  })
  const locators = [...new Set(asked)].map((text) => JSON.parse(text))
  const places = (found) => found.map((element) => all.indexOf(element)).join()
  const differences = locators.flatMap(({ role, name }) => {
    const ours = places(findAll({ role, name }))
    const theirs = places(engine.queryLocatorSelectorAll(getByRoleSelector(role, { name, exact: true }), document))
    return ours === theirs ? [] : { role, name, ours, theirs }
  })
  return { count: locators.length, differences }
}
