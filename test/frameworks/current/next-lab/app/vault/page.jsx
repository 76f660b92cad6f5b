import { redirect } from 'next/navigation'

export default function Vault() {
  redirect('/login')
}
