import { latestFirst, type Finder } from './finding.ts'

/** Finds a navigation by the code of a screen that the user had left, which took the user away from the new screen. */
export const overridden: Finder = (log) => {
  const [last, ...earlier] = latestFirst(log).filter(({ command }) => command.status === 'applied')
  if (!last?.command.isOfLeftScreen || last.command.by !== 'app' || last.navigation !== log.at(-1)) return undefined
  const chosen = earlier[0]?.navigation
  const [from, to] = [chosen?.hops.at(-1), last.command.hops.at(-1)!]
  if (!chosen || chosen.commands[0]!.by === 'app' || (from!.url === to.url && from!.route === to.route))
    return undefined
  return {
    kind: 'overridden',
    message: `The user had gone to ${from!.url}, and then a screen that they had left sent them to ${to.url}.`,
    advice: 'Cancel the timer or the request when the screen is left, or check that it still shows before navigating.',
    origin: last.command.hops[0]!.issuer,
    navigations: [chosen, last.navigation],
  }
}
