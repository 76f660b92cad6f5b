import Head from 'next/head'
import Link from 'next/link'
import Router, { useRouter } from 'next/router'
import { useEffect, useSyncExternalStore } from 'react'
import { Frame, Kit } from '../screens.jsx'

const go = (to, replace) => void Router[replace ? 'replace' : 'push'](to)

function Redirect({ to, replace }) {
  useEffect(() => go(to, replace), [to, replace])
  return null
}

const never = () => () => {}

export default function App({ Component }) {
  const { asPath } = useRouter()
  const isInPage = useSyncExternalStore(
    never,
    () => true,
    () => false,
  )
  return (
    <Kit value={{ Link, Redirect, useGo: () => go }}>
      <Head>
        <link rel="icon" href="data:," />
      </Head>
      <Frame path={asPath}>{isInPage && <Component />}</Frame>
    </Kit>
  )
}
