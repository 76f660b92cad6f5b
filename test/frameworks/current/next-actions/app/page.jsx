import { revalidatePath } from 'next/cache'
import { Receipt } from './receipt.jsx'

export const dynamic = 'force-dynamic'

async function order() {
  'use server'
  globalThis.orders = (globalThis.orders ?? 0) + 1
  revalidatePath('/')
}

export default function Page() {
  return (
    <form action={order}>
      <button>Order</button>
      {globalThis.orders ? <Receipt /> : 'No orders'}
    </form>
  )
}
