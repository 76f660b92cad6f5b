import {
  Link,
  NavigationContainer,
  StackActions,
  useIsFocused,
  useNavigation,
  usePreventRemove,
} from '@react-navigation/native'
import { createNativeStackNavigator } from '@react-navigation/native-stack'
import { useEffect } from 'react'
import { Kit, Page, SCREENS } from './screens.jsx'

// react-native-web's animations expect it.
Object.assign(window, { global: window })

const Stack = createNativeStackNavigator()

function useGo() {
  const navigation = useNavigation()
  return (to, replace) => navigation.dispatch(StackActions[replace ? 'replace' : 'push'](to.slice(1)))
}

function ScreenLink({ to, children }) {
  return <Link screen={to.slice(1)}>{children}</Link>
}

function Redirect({ to, replace }) {
  const go = useGo()
  // After the task, since the container knows of a new screen only then.
  useEffect(() => {
    const timer = setTimeout(() => go(to, replace))
    return () => clearTimeout(timer)
    // oxlint-disable-next-line react/exhaustive-deps
  }, [])
  return null
}

const Vault = () => <Redirect to="/login" replace />

function Letter() {
  usePreventRemove(true, () => {})
  return <Page title="letter" />
}

const screens = { ...SCREENS, vault: Vault, letter: Letter }
const paths = Object.fromEntries(Object.keys(screens).map((name) => [name, name === 'home' ? '' : name]))

export const app = (
  <Kit value={{ Link: ScreenLink, Redirect, useGo, useIsShown: useIsFocused }}>
    <NavigationContainer linking={{ prefixes: [], config: { screens: paths } }} onUnhandledAction={() => {}}>
      <Stack.Navigator screenOptions={{ headerShown: false }}>
        {Object.entries(screens).map(([name, component]) => (
          <Stack.Screen key={name} name={name} component={component} />
        ))}
      </Stack.Navigator>
    </NavigationContainer>
  </Kit>
)
