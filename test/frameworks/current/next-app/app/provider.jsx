'use client'
import { useRouter } from 'next/navigation'
import { Router } from '../screens.jsx'

function useGo() {
  const router = useRouter()
  return (to) => (to === -1 ? router.back() : router.push(to))
}

export const Provider = ({ children }) => (
  <Router value={useGo}>
    {children}
    <footer>Shop</footer>
  </Router>
)
