import { Reset } from '../screens.jsx'

export default Reset
