import { Screen } from '../screen.jsx'

export default function Sent() {
  return <Screen name="sent" />
}
