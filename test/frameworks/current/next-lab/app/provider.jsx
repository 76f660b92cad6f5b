'use client'
import Link from 'next/link'
import { redirect, usePathname, useRouter } from 'next/navigation'
import { Frame, Kit } from '../screens.jsx'

function useGo() {
  const router = useRouter()
  return (to, replaces) => (replaces ? router.replace(to) : router.push(to))
}

const Redirect = ({ to }) => redirect(to)

export function Provider({ children }) {
  const path = usePathname()
  return (
    <Kit value={{ Link, Redirect, useGo }}>
      <Frame path={path}>{children}</Frame>
    </Kit>
  )
}
