import { Navigate } from 'react-router'
import { hasVisited } from './auth.ts'

export function Login() {
  if (!hasVisited()) return <Navigate to="/welcome" replace />
  return <h1>Sign in</h1>
}
