import { Product } from '../screens.jsx'

export const loader = ({ params }) => params

export default function Route({ loaderData }) {
  return <Product id={loaderData.id} />
}
