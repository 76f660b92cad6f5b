import type { Hop } from '../causes/issuer.ts'
import { isUnprompted, pathOf } from '../causes/navigation.ts'
import { latestFirst, type Finder } from './finding.ts'

const isSameScreen = (a: Hop, b: Hop) => pathOf(a.url) === pathOf(b.url) || (!!a.route && a.route === b.route)

/**
 * Finds a Back that led to a history entry from which the app, by itself, pushed the screen that the user came from.
 */
export const backTrap: Finder = (log) => {
  const commands = latestFirst(log).filter(({ command }) => command.status === 'applied')
  const at = commands.findIndex(
    ({ command }, index) => !commands[index + 1] || !isUnprompted(command, commands[index + 1]!.command),
  )
  const [back, before] = [commands[at], commands[at + 1]]
  if (back?.command.move !== 'back' || !before) return undefined
  const since = commands.slice(0, at + 1).reverse()
  const pusher = since.find(
    ({ command }) => command.pushes && !command.isRepeatedEffect && !command.isOfLeftScreen,
  )?.command
  const [trap, end] = [back.command.hops[0]!, since.at(-1)!.command.hops.at(-1)!]
  const was = before.command.hops.at(-1)!
  if (!pusher || !isSameScreen(end, was) || (pusher === back.command && pusher.hops.length === 1)) return undefined
  // If both entries show the same screen, the user is trapped only if the URL is also exactly the same as before.
  if (isSameScreen(trap, was) && end.url !== was.url) return undefined
  const { issuer } = pusher.hops[pusher === back.command ? 1 : 0]!
  return {
    kind: 'back-trap',
    message: `Back leads to ${trap.url}, which pushes ${end.url} again. The user cannot get past it.`,
    advice:
      pusher === back.command
        ? 'Have this redirect replace the entry, or keep its address out of the history by leaving it with `replace`.'
        : 'Navigate with `replace` here, so that the screen leaves no entry behind.',
    origin: issuer,
    navigations: [...new Set([before, ...since].map(({ navigation }) => navigation))],
  }
}
