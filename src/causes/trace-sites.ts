/* Finds the source locations of the functions and elements that the page has reported. */
import { hashOf } from '../bridge/fingerprint.ts'
import type { Literal, Site } from '../bridge/trail.ts'
import { functionAt, type WrittenFunction } from '../source-maps/function-at.ts'
import { enclosing } from '../source-maps/script-syntax.ts'
import type { Script, Traced } from '../source-maps/scripts.ts'
import { isOwn, type AppScripts, type FoundFunction } from './app-scripts.ts'
import { bestOf, likenessesIn, type Written } from './find-literal.ts'
import { locationOf, unlessMinified, type Issuer } from './issuer.ts'
import { componentOfFile, traceFrames } from './trace-stack.ts'

type SitePlace = Pick<Issuer, 'name' | 'location' | 'element'>

/** Router components that appear between the app's element and the DOM. Used for a build with no source maps. */
const OF_ROUTERS = /^(Link\w*|NavLink\w*|RouterLink|NuxtLink|Navigate|Redirect|Lifecycle|Outlet|Routes|RenderedRoute)$/
const OPENING_TAG = /<([A-Za-z][\w.:-]*)/y

/**
 * Moves a position to the start of the element at that position. The source map of a Vue template maps only an
 * element's attributes.
 */
function atElement(traced: Traced, isAtStart: boolean): SitePlace {
  const { location, text } = traced
  const name = componentOfFile(location.file) ?? text?.topLevelNameAt(location.line - 1)
  if (!text) return { name, location }
  const offset = text.offset(location.line - 1, location.column - 1)
  const isTemplate =
    !!componentOfFile(location.file) && text.text.lastIndexOf('<', offset) > text.text.lastIndexOf('<script', offset)
  const start =
    isTemplate || !isAtStart ? text.text.lastIndexOf('<', offset) : offset - Number(text.text[offset - 1] === '<')
  OPENING_TAG.lastIndex = start
  const element = isTemplate || isAtStart ? OPENING_TAG.exec(text.text)?.[1] : undefined
  if (element === undefined) return { name, location: locationOf(traced) }
  const { line, column } = text.position(start)
  return {
    name,
    element,
    location: locationOf({ text, location: { ...location, line: line + 1, column: column + 1 } }),
  }
}

function placeOfWritten(script: Script, { call, part }: Written): SitePlace | undefined {
  const atPart = script.originAt(part.start, 'ahead')
  const isInVueFile = !!componentOfFile(atPart.location.file)
  const traced = call && !isInVueFile ? script.originAt(call.start, 'ahead') : atPart
  if (!isOwn(traced)) return undefined
  return call ? atElement(traced, !isInVueFile) : { location: locationOf(traced) }
}

/** Searches all scripts for an element or a route that no component created, such as an entry in a route table. */
async function searchAllScripts(scripts: AppScripts, literal: Literal | undefined): Promise<SitePlace | undefined> {
  if (!literal?.needle) return undefined
  const isQuote = (character = '') => /["'`]/.test(character)
  const slices = (await scripts.slicesWith(literal.needle)).filter(
    ({ script, start, end }) =>
      isQuote(script.text!.text[start - 1]) && isQuote(script.text!.text[end]) && isOwn(script.originAt(start)),
  )
  const found = slices.flatMap(({ script, start }) => {
    const around = script.program ? enclosing(script.program, start) : []
    const at = around.findIndex(({ type }) => type === 'ObjectExpression')
    const isIt = ({ part }: Written) => (around[at] as { properties: unknown[] }).properties.includes(part)
    return at < 0
      ? []
      : likenessesIn(around[at + 1]!, literal)
          .filter(isIt)
          .map((written) => ({ ...written, script }))
  })
  const best = bestOf([...new Map(found.map((one) => [one.part, one])).values()])
  return best && placeOfWritten(best.script, best)
}

type OwnFunction = FoundFunction & WrittenFunction

/**
 * Finds the source of a site's function. Returns `unknown` if the function may be the app's own but cannot be located.
 */
async function functionOf(scripts: AppScripts, { code, name }: Site): Promise<OwnFunction | 'library' | 'unknown'> {
  const found = code ? await scripts.functionsWith(code) : undefined
  if (!found?.length) return code ? 'unknown' : 'library'
  const places = found.map((one) => {
    const written = functionAt(one.script, one.program, one.script.text!.position(one.start), undefined)
    const isWhole = one.script.originAt(one.end - 2).location.url === written.location.url
    // A bundler leaves some wrappers unmapped, so their start maps to the code before them. Check the middle too.
    const library = written.library || (!isWhole && one.script.originAt((one.start + one.end) >> 1).library)
    const isOption = written.name === 'setup' || written.name === 'render'
    const own = componentOfFile(written.location.file) ?? (isOption ? undefined : written.name) ?? written.within
    return { ...one, ...written, library, name: own ?? unlessMinified(name) }
  })
  if (places.every(({ library }) => library)) return 'library'
  const own = new Map(places.filter(isOwn).map((one) => [`${one.location.url}:${one.location.line}`, one]))
  return own.size === 1 && places.every(isOwn) ? [...own.values()][0]! : 'unknown'
}

/**
 * Locates the element that `site` created inside the function `found`. If several elements match equally well, returns
 * the location of the function.
 */
function placeIn(found: OwnFunction, written: readonly Written[], { tag }: Site): SitePlace {
  const best = bestOf(written)
  const place = best && placeOfWritten(found.script, best)
  const isInIt = (place?.location ?? found.location).url === found.location.url
  const { text } =
    [found.start, found.end - 2]
      .map((at) => found.script.originAt(at))
      .find((one) => one.location.url === found.location.url) ?? {}
  // A Vue render function is compiled from the template and has no source of its own, so point at the template.
  const template = text && tag && componentOfFile(found.location.file) ? text.text.search(/^<template/m) : -1
  const moved = template >= 0 && { line: text!.position(template).line + 1, column: 1 }
  const location = locationOf({ location: { ...found.location, ...moved }, text })
  return { element: unlessMinified(tag), location, ...(isInIt && place), name: found.name }
}

/**
 * Finds the source of the element that a site created. `outer` lists the components further out: one of them may have
 * created the element in a function that it passed down.
 */
export async function traceSite(
  scripts: AppScripts,
  site: Site,
  outer: readonly Site[] = [],
): Promise<SitePlace | 'library' | 'unknown'> {
  const maker = (await traceFrames(scripts, site.calls))[1]
  if (maker && isOwn(maker)) return { element: unlessMinified(site.tag), ...atElement(maker, true) }
  if (maker?.library) return 'library'
  const found = await functionOf(scripts, site)
  const likenessesOf = (one: typeof found) =>
    typeof one === 'object' && site.literal ? likenessesIn(one.program, site.literal) : []
  if (typeof found === 'object' && likenessesOf(found).length > 0) return placeIn(found, likenessesOf(found), site)
  for (const one of outer) {
    const around = await functionOf(scripts, one)
    const written = likenessesOf(around).filter(({ isWhole }) => isWhole)
    if (typeof around === 'object' && written.length > 0) return placeIn(around, written, site)
  }
  if (site.isIndirect) return (await searchAllScripts(scripts, site.literal)) ?? 'unknown'
  if (!site.code && !site.name) return (await searchAllScripts(scripts, site.literal)) ?? 'library'
  return typeof found === 'object' ? placeIn(found, [], site) : found
}

const DESTINATION_KEYS = ['to', 'href'].map(hashOf)

const destinationOf = (site: Site | undefined) =>
  site?.literal?.fields.find(([key]) => DESTINATION_KEYS.includes(key))?.[1]

/**
 * Locates the first site that is the app's own code. If its location cannot be found, the result has at most a name.
 */
export async function firstOwnSite(scripts: AppScripts, all: readonly Site[] = []): Promise<SitePlace | undefined> {
  // Skip a component that only passes on a destination: the link is written where the destination is first given.
  const sites = all.filter(
    (site, index) => destinationOf(site) === undefined || destinationOf(site) !== destinationOf(all[index + 1]),
  )
  for (const [index, site] of sites.entries()) {
    const place = await traceSite(scripts, site, destinationOf(site) === undefined ? [] : sites.slice(index + 1))
    if (typeof place === 'object') return place
    // Do not skip what may be a server component: it has no code in the page, but has a name in development.
    if (place === 'library' && (site.code || index < sites.length - 1)) continue
    const named = sites.slice(index).find(({ name = '' }) => !OF_ROUTERS.test(name))
    const name =
      named?.isIndirect || (site.code && (await isMapped(scripts, site))) ? undefined : unlessMinified(named?.name)
    return name ? { name, element: unlessMinified(named!.tag) } : undefined
  }
  return undefined
}

/**
 * Whether a site's function is in source-mapped code. If such a function occurs twice, it may be a library's, so its
 * name is not used.
 */
async function isMapped(scripts: AppScripts, { code }: Site): Promise<boolean> {
  return (await scripts.slicesWith(code!)).some(({ script, start }) => script.originAt(start).location.mapped)
}
