import { pathOf, type TracedCommand } from '../causes/navigation.ts'
import { latestFirst, type Finder } from './finding.ts'

/** If this many consecutive keys each add a history entry, the input is not a debounced search. */
const KEYS = 3
/** The maximum number of presses for one typed character. A capital letter also needs a press of Shift. */
const PRESSES_A_KEY = 2

const endOf = ({ hops }: TracedCommand) => hops.at(-1)!

export const duplicateEntry: Finder = (log) => {
  const commands = latestFirst(log).filter(({ command }) => command.status === 'applied' || command.pushes)
  const [last, before] = commands.map(({ command }) => command)
  if (!last?.pushes || !before?.pushes || last.isRepeatedEffect) return undefined
  const navigationsOf = (count: number) =>
    [...new Set(commands.slice(0, count).map(({ navigation }) => navigation))].reverse()
  const { url, route } = endOf(last)

  if (
    last.by === 'app' &&
    last.presses === before.presses &&
    url === endOf(before).url &&
    route === endOf(before).route
  ) {
    // If both a link and its click handler navigate, blame the handler.
    const issuers = [last, before].map(({ hops }) => hops[0]!.issuer)
    return {
      kind: 'duplicate-entry',
      message: `${url} was added to the history twice in one go, so Back seems to do nothing.`,
      advice: 'Navigate once, or make the second navigation a `replace`.',
      origin: issuers.find(({ kind, location }) => kind === 'call' && location) ?? issuers[0]!,
      navigations: navigationsOf(2),
    }
  }

  const keys = commands.slice(0, KEYS).map(({ command }) => command)
  const isNextKey = (command: TracedCommand, at: number) => {
    const presses = at === 0 ? 1 : keys[at - 1]!.presses - command.presses
    const isSameScreen = endOf(command).route === route || pathOf(endOf(command).url) === pathOf(url)
    return command.pushes && command.isTyping && isSameScreen && presses >= 1 && presses <= PRESSES_A_KEY
  }
  if (keys.length < KEYS || !keys.every(isNextKey)) return undefined
  return {
    kind: 'duplicate-entry',
    message: `Each key typed at ${pathOf(url)} adds an entry to the history, so Back takes the text away letter by letter.`,
    advice: 'Write the text to the address with `replace`.',
    origin: last.hops[0]!.issuer,
    navigations: navigationsOf(KEYS),
  }
}
