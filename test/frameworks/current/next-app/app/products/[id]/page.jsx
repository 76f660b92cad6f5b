import { Product } from '../../../screens.jsx'

export default async function Page({ params }) {
  return <Product id={decodeURIComponent((await params).id)} />
}
