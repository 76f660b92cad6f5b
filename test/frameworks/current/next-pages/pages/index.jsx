export { Home as default } from '../screens.jsx'
