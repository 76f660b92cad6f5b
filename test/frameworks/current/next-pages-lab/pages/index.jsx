import { SCREENS } from '../screens.jsx'

export default SCREENS.home
