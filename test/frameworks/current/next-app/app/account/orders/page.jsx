import { Page } from '../../../screens.jsx'

export default function Orders() {
  return <Page title="orders" />
}
