import Head from 'next/head'
import Link from 'next/link'
import { useRouter } from 'next/router'
import { Router } from '../screens.jsx'

function useGo() {
  const router = useRouter()
  return (to) => (to === -1 ? router.back() : router.push(to))
}

export default function App({ Component, pageProps }) {
  return (
    <Router value={useGo}>
      <Head>
        <link rel="icon" href="data:," />
      </Head>
      <Link href="/products/3">A product</Link>
      <Component {...pageProps} />
    </Router>
  )
}
