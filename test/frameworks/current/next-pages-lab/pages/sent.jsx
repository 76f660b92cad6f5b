import { SCREENS } from '../screens.jsx'

export default function Sent() {
  return <SCREENS.sent />
}
