import { Ticker } from '../screens.jsx'

export default Ticker
