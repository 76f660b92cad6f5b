export { Reset as default } from '../../screens.jsx'
