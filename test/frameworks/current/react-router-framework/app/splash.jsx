import { Splash } from '../screens.jsx'

export default Splash
