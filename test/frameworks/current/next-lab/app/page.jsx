import { Screen } from './screen.jsx'

export default function Home() {
  return <Screen name="home" />
}
