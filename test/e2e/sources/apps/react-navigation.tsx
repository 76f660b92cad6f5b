import { createBottomTabNavigator } from '@react-navigation/bottom-tabs'
import {
  createNavigationContainerRef,
  NavigationContainer,
  StackActions,
  useNavigation,
  usePreventRemove,
} from '@react-navigation/native'
import { createNativeStackNavigator } from '@react-navigation/native-stack'
import { inspectRouter } from 'navscope/adapters/react-navigation'
import { useEffect, useState } from 'react'
import * as screens from './screens.tsx'

// react-native-web's animations expect it.
Object.assign(window, { global: window })

const Tabs = createBottomTabNavigator()
const Shop = createNativeStackNavigator()
const Account = createNativeStackNavigator()

function useGo() {
  const navigation = useNavigation()
  return (to) => {
    if (to === -1) return navigation.goBack()
    const [, name, param] = to.split('/')
    if (name === 'products') navigation.dispatch(StackActions.push('product', { id: param }))
    else navigation.navigate(name, param && { token: param })
  }
}

const Product = ({ route }) => <screens.Product id={route.params.id} />

function Letter({ navigation }) {
  const [action, setAction] = useState()
  usePreventRemove(true, ({ data }) => {
    if (!screens.flags.has('confirm')) setAction(data.action)
    else if (confirm('Leave?')) navigation.dispatch(data.action)
  })
  const question = { stay: () => setAction(undefined), leave: () => navigation.dispatch(action) }
  return <screens.Letter question={action && question} />
}

function Members({ navigation }) {
  useEffect(() => {
    if (navigation.isFocused()) navigation.replace('login')
  }, [navigation])
  return null
}

/** Hands the next screen a callback, which linking then keeps for the browser's Forward. */
function Picker({ navigation }) {
  const [, setPicked] = useState()
  return <button onClick={() => navigation.navigate('login', { onDone: setPicked })}>pick</button>
}

const ShopStack = () => (
  <Shop.Navigator screenOptions={{ headerShown: false }}>
    <Shop.Screen name="home" component={screens.Home} />
    <Shop.Screen name="product" component={Product} />
    <Shop.Screen name="ticker" component={screens.Ticker} />
    <Shop.Screen name="letter" component={Letter} />
    <Shop.Screen name="members" component={Members} />
    <Shop.Screen name="login" component={screens.Login} />
    <Shop.Screen name="splash" component={screens.Splash} />
    <Shop.Screen name="reset" component={screens.Reset} />
    <Shop.Screen name="picker" component={Picker} />
  </Shop.Navigator>
)

const Profile = () => <screens.Page title="profile" />
const Settings = () => <screens.Page title="settings" />

const AccountStack = () => (
  <Account.Navigator>
    <Account.Screen name="profile" component={Profile} />
    <Account.Screen name="settings" component={Settings} />
  </Account.Navigator>
)

function App() {
  const [isClosed, setClosed] = useState(false)
  Object.assign(window, { closeShop: () => setClosed(true) })
  return (
    <Tabs.Navigator screenOptions={{ headerShown: false }}>
      {!isClosed && <Tabs.Screen name="shop" component={ShopStack} />}
      <Tabs.Screen name="account" component={AccountStack} />
    </Tabs.Navigator>
  )
}

const plain = Object.fromEntries(['ticker', 'letter', 'members', 'login', 'splash'].map((name) => [name, name]))
const linked = {
  shop: { screens: { home: '', product: 'products/:id', reset: 'reset/:token', ...plain } },
  account: { screens: { profile: 'me', settings: 'settings' } },
}

export function start(path) {
  const ref = createNavigationContainerRef()
  const stop = inspectRouter(ref, { samples: { product: [{ id: '1' }] } })
  const linking = {
    enabled: !screens.flags.has('unlinked'),
    prefixes: [],
    config: { path: path.slice(1), screens: linked },
  }
  const app = (
    <screens.Router value={useGo}>
      <NavigationContainer ref={ref} linking={linking}>
        <App />
      </NavigationContainer>
    </screens.Router>
  )
  return { app, stop, inspectRouter, inspected: ref }
}
