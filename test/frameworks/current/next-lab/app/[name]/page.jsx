import { Screen } from '../screen.jsx'

export const dynamicParams = false

export const generateStaticParams = () =>
  ['orders', 'welcome', 'login', 'splash', 'search', 'checkout', 'inbox', 'ping', 'pong'].map((name) => ({ name }))

export default async function Named({ params }) {
  return <Screen name={(await params).name} />
}
