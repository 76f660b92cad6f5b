import Link from 'next/link'
import { Suspense } from 'react'
import { Provider } from './provider.jsx'

export const metadata = { icons: 'data:,' }

export default function Layout({ children, modal }) {
  return (
    <html lang="en">
      <body>
        <Provider>
          <Link href="/products/3">A product</Link> <Link href="/ticker">Prices</Link>{' '}
          <Link href="/photos/1">A photo</Link> <Link href="/account/orders">Orders</Link>
          <Suspense>{children}</Suspense>
          <Suspense>{modal}</Suspense>
        </Provider>
      </body>
    </html>
  )
}
