import { Login } from '../screens.jsx'

export default Login
