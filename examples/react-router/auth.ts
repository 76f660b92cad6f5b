import { redirect } from 'react-router'

export const hasVisited = () => localStorage.getItem('visited') !== null

export function requireUser() {
  const user = sessionStorage.getItem('user')
  if (!user) throw redirect('/login')
  return user
}
