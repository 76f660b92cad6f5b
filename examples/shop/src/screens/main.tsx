import { TabBar, type ViewProps } from 'navscope/react'
import { useSyncExternalStore } from 'react'
import { Icon } from '../parts/icon.tsx'
import type { main } from '../routes.ts'
import { useSession } from '../use-session.ts'

const phone = matchMedia('(width < 600px)')

function watchPhone(listener: () => void) {
  phone.addEventListener('change', listener)
  return () => phone.removeEventListener('change', listener)
}

export function Main({ children }: ViewProps<typeof main>) {
  const count = useSession().lines.reduce((sum, line) => sum + line.quantity, 0)
  const isPhone = useSyncExternalStore(watchPhone, () => phone.matches)
  return (
    <>
      {children}
      <TabBar
        hideWhenPushed={isPhone}
        items={{
          shop: { label: 'Shop', icon: <Icon name="shop" /> },
          bag: { label: 'Cart', icon: <Icon name="cart" />, badge: count },
          help: { label: 'Help', icon: <Icon name="help" /> },
          contact: { label: 'Contact', icon: <Icon name="contact" /> },
          account: { label: 'Account', icon: <Icon name="account" /> },
          search: { label: 'Search', icon: <Icon name="search" />, role: 'search' },
        }}
      />
    </>
  )
}
