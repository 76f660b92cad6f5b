import { TabBar, type ViewProps } from 'navscope/react'
import { Icon } from '../parts/icon.tsx'
import type { main } from '../routes.ts'
import { useSession } from '../use-session.ts'

export function Main({ children }: ViewProps<typeof main>) {
  const count = useSession().lines.reduce((sum, line) => sum + line.quantity, 0)
  return (
    <>
      {children}
      <TabBar
        items={{
          shop: { label: 'Shop', icon: <Icon name="shop" /> },
          bag: { label: 'Cart', icon: <Icon name="cart" />, badge: count },
          help: { label: 'Help', icon: <Icon name="help" /> },
          contact: { label: 'Contact', icon: <Icon name="contact" /> },
          account: { label: 'Account', icon: <Icon name="account" /> },
        }}
      />
    </>
  )
}
