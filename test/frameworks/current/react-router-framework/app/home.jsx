import { Home } from '../screens.jsx'

export default Home
