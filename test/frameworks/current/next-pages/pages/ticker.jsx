export { Ticker as default } from '../screens.jsx'
