// Push and pop with rendering: the same views, covered screens mounted but hidden, and no stylesheet or transition.
import {
  BaseNavigationContainer,
  createNavigationContainerRef,
  createNavigatorFactory,
  StackActions,
  StackRouter,
  useNavigationBuilder,
} from '@react-navigation/core'
import { createNavigator, screen, stack } from 'navscope'
import { NavigationView, view } from 'navscope/react'
import { createRef, memo, useImperativeHandle, useState } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'

const ids = (count) => Array.from({ length: count }, (_, index) => `${index}`)

const Home = () => <p>Home</p>
const Page = ({ params, route }) => <p>{(params ?? route.params).id}</p>

/** Each command has a task of its own, as a click has. React Navigation renders again in it, from its effects. */
async function mount(app, push, pop, laysOut) {
  const container = document.body.appendChild(document.createElement('main'))
  const root = createRoot(container)
  async function show(change) {
    flushSync(change)
    await scheduler.postTask(() => {})
    // As the browser would before it painted. Otherwise it lays out once a frame, or when a side makes it.
    if (laysOut) container.getBoundingClientRect()
  }
  await show(() => root.render(app))
  // While the focus is on a control outside the view, neither side moves it.
  document.querySelector('button').focus()
  return {
    push: (id) => show(() => push(id)),
    pop: () => show(pop),
    top: () => container.innerText,
    end() {
      root.unmount()
      container.remove()
    },
  }
}

export function navscopeRendered({ depth, laysOut }) {
  const home = screen('home')
  const page = screen('page', { path: '/pages/:id' })
  const nav = createNavigator(stack('flow', { root: home, routes: [page] }))
  nav.setStack([home, ...ids(depth - 1).map((id) => page({ id }))])
  return mount(
    <NavigationView navigator={nav} views={[view(home, Home), view(page, Page)]} transition="none" />,
    (id) => nav.push(page({ id })),
    () => nav.pop(),
    laysOut,
  )
}

/** With the focus lost, Navscope gives it to each screen that comes to the front. The other side has no such work. */
export async function navscopeFocusing(size) {
  const side = await navscopeRendered(size)
  document.activeElement.blur()
  return side
}

function StackNavigator(props) {
  const { state, descriptors, NavigationContent } = useNavigationBuilder(StackRouter, props)
  return (
    <NavigationContent>
      {state.routes.map(({ key }, index) => (
        <div key={key} hidden={index !== state.index}>
          {descriptors[key].render()}
        </div>
      ))}
    </NavigationContent>
  )
}

export function reactNavigationRendered({ depth, laysOut }) {
  const Stack = createNavigatorFactory(StackNavigator)()
  const navigation = createNavigationContainerRef()
  const routes = [{ name: 'home' }, ...ids(depth - 1).map((id) => ({ name: 'page', params: { id } }))]
  return mount(
    <BaseNavigationContainer ref={navigation} initialState={{ routes }}>
      <Stack.Navigator>
        <Stack.Screen name="home" component={Home} />
        <Stack.Screen name="page" component={Page} />
      </Stack.Navigator>
    </BaseNavigationContainer>,
    (id) => navigation.dispatch(StackActions.push('page', { id })),
    () => navigation.dispatch(StackActions.pop()),
    laysOut,
  )
}

const Layer = memo(({ id, hidden }) => (
  <div hidden={hidden}>
    <Page params={{ id }} />
  </div>
))

function Layers({ ref, depth }) {
  const [shown, setShown] = useState(() => ids(depth))
  useImperativeHandle(ref, () => setShown, [])
  return shown.map((id) => <Layer key={id} id={id} hidden={id !== shown.at(-1)} />)
}

/** What React and the browser take by themselves, which no router can go under. */
export function noRouter({ depth, laysOut }) {
  const setShown = createRef()
  return mount(
    <Layers ref={setShown} depth={depth} />,
    (id) => setShown.current((shown) => [...shown, id]),
    () => setShown.current((shown) => shown.slice(0, -1)),
    laysOut,
  )
}
