import { useRouter } from 'next/router'
import { SCREENS } from '../screens.jsx'

export async function getServerSideProps({ params: { name } }) {
  if (name === 'slow') await new Promise((resolve) => setTimeout(resolve, 60_000))
  if (name === 'vault') return { redirect: { destination: '/login', permanent: false } }
  return name in SCREENS ? { props: {} } : { notFound: true }
}

export default function Named() {
  const Shown = SCREENS[useRouter().query.name]
  return <Shown />
}
