export { Splash as default } from '../screens.jsx'
