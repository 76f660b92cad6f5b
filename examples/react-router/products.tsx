import { Link, useNavigate } from 'react-router'

export function Products() {
  return <Link to="/products/42">Teapot</Link>
}

export function Product() {
  const navigate = useNavigate()
  return <button onClick={() => void navigate('/cart')}>Buy</button>
}
