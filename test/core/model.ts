/**
 * What a user would predict for one app, with none of the library's code: a sign-in screen, or tabs that each hold a
 * list of cards. A card may have one layer over it, which is a single card or a flow of them.
 *
 * The page "locked" refuses to be left, and the page "closed" to be entered.
 */
export class Model {
  world = { login: card('login'), tabs: undefined, selected: 0 }

  /** Runs a command on a copy, and keeps that only if the command is applied. */
  run(command) {
    const next = structuredClone(this.world)
    try {
      step(next, command)
    } catch (thrown) {
      if (thrown !== REFUSED) throw thrown
      return { status: 'rejected', started: [], finished: [] }
    }
    const missingFrom = (world) => (one) => !cardsOf(world).some(({ serial }) => serial === one.serial)
    const finished = cardsOf(this.world).filter(missingFrom(next)).map(nameOf)
    const started = cardsOf(next).filter(missingFrom(this.world)).map(nameOf)
    if ((finished.includes('page:locked') && !command.force) || started.includes('page:closed')) {
      return { status: 'blocked', started: [], finished: [] }
    }
    this.world = next
    return { status: 'applied', started: started.sort(), finished: finished.sort() }
  }

  outline() {
    const { login, tabs, selected } = this.world
    const list = (cards) => cards.map(one).join(' ')
    const one = ({ name, over }) =>
      !over ? name : `${name}+sheet(${over.isFlow ? `flow[${list(over.cards)}]` : list(over.cards)})`
    const tab = ({ name, cards }, index) =>
      cards ? `${index === selected ? '*' : ''}${name}[${list(cards)}]` : `-${name}`
    return `root[${login ? one(login) : `bar[${tabs.map(tab).join(' ')}]`}]`
  }
}

const REFUSED = Symbol('refused')
let serials = 0

const card = (name) => ({ name, serial: serials++, over: undefined })
const nameOf = ({ name }) => name
const nameIn = ({ route, params }) => (params ? `${route}:${params.id}` : route)

function demand(condition) {
  if (!condition) throw REFUSED
  return condition
}

function cardsOf({ login, tabs }) {
  const all = (cards = []) => cards.flatMap((one) => [one, ...all(one.over?.cards)])
  return all(login ? [login] : tabs.flatMap((tab) => tab.cards ?? []))
}

/** What is on screen, from the back to the front. */
function layersOf({ login, tabs, selected }) {
  const layers = [login ? { cards: [login] } : { cards: tabs[selected].cards, isFlow: true }]
  while (layers.at(-1).cards.at(-1).over) layers.push(layers.at(-1).cards.at(-1).over)
  return layers
}

function show(world, index) {
  world.selected = index
  world.tabs[index].cards ??= [card('first')]
}

function signIn(world) {
  if (world.tabs) return
  Object.assign(world, { login: undefined, tabs: [{ name: 'left' }, { name: 'right' }] })
  show(world, 0)
}

function cutTo(cards, index) {
  cards.length = index + 1
  cards[index].over = undefined
}

function step(world, command) {
  const layers = layersOf(world)
  const [base, front] = [layers[0], layers.at(-1)]
  const flow = () => demand(layers.findLast((layer) => layer.isFlow))
  const dismiss = () => {
    demand(layers.at(-2)).cards.at(-1).over = undefined
  }
  const tabNamed = (name) => demand(world.tabs).findIndex((tab) => tab.name === name)
  const name = nameIn(command)

  switch (command.type) {
    case 'push':
      demand(command.repeat || flow().cards.at(-1).name !== name)
      return flow().cards.push(card(name))
    case 'pop':
      demand(front.cards.length > command.count)
      return front.cards.splice(-command.count)
    case 'popToRoot':
      return cutTo(flow().cards, 0)
    case 'popTo': {
      const { cards } = demand(layers.findLast((layer) => layer.isFlow && layer.cards.map(nameOf).includes(name)))
      return cutTo(cards, cards.map(nameOf)[command.which === 'first' ? 'indexOf' : 'lastIndexOf'](name))
    }
    case 'replace':
      return flow().cards.splice(-1, 1, card(name))
    case 'setRoot':
      return flow().cards[0].name === name || flow().cards.splice(0, 1, card(name))
    case 'setStack': {
      demand(command.stack.length)
      const old = flow().cards.splice(0)
      for (const wanted of command.stack.map(nameIn)) {
        const index = old.map(nameOf).indexOf(wanted)
        flow().cards.push(index < 0 ? card(wanted) : old.splice(index, 1)[0])
      }
      return
    }
    case 'present': {
      const isFlow = name === 'flow'
      demand(command.repeat || front === base || name !== (front.isFlow ? 'flow' : front.cards[0].name))
      demand(isFlow || !command.pushed.length)
      const names = isFlow ? ['first', ...command.pushed.map(nameIn)] : [name]
      front.cards.at(-1).over = { isFlow, cards: names.map(card) }
      return
    }
    case 'dismiss':
      return dismiss()
    case 'dismissAll':
      base.cards.at(-1).over = undefined
      return
    case 'back':
    case 'finish':
      return front.cards.length > 1 ? front.cards.pop() : dismiss()
    case 'selectTab': {
      demand(world.tabs?.[command.index])
      if (command.index !== world.selected) return show(world, command.index)
      return base.cards.length > 1 && cutTo(base.cards, 0)
    }
    case 'insertTab':
      demand(tabNamed(name) < 0 && command.index <= world.tabs.length)
      world.tabs.splice(command.index, 0, { name })
      return command.index <= world.selected && world.selected++
    case 'removeTab':
      demand(world.tabs?.[command.index] && world.tabs.length > 1)
      world.tabs.splice(command.index, 1)
      return show(world, Math.min(world.selected - Number(command.index < world.selected), world.tabs.length - 1))
    case 'switchTo':
      if (name === 'bar') return signIn(world)
      return world.login ?? Object.assign(world, { login: card('login'), tabs: undefined })
    case 'restart':
      return Object.assign(world, { login: card('login'), tabs: undefined })
    case 'openLink': {
      // "/leaf" lives in the right tab. Open in any layer, it is uncovered where it is.
      const open = layers.findLast((layer) => layer.cards.at(-1).name === 'leaf')
      if (open) return cutTo(open.cards, open.cards.length - 1)
      base.cards.at(-1).over = undefined
      const wasSignedIn = !!world.tabs
      signIn(world)
      if (!wasSignedIn) world.tabs[0].cards = undefined
      if (tabNamed('right') < 0) world.tabs.push({ name: 'right' })
      show(world, tabNamed('right'))
      const { cards } = world.tabs[world.selected]
      const index = cards.map(nameOf).lastIndexOf('leaf')
      cutTo(cards, index < 0 ? cards.length - 1 : index)
      return index < 0 && cards.push(card('leaf'))
    }
    case 'batch':
      return command.commands.forEach((inner) => step(world, inner))
    default:
      throw new Error(`The model has no rule for ${command.type}.`)
  }
}
