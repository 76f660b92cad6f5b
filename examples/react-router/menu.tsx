import { Link, Outlet } from 'react-router'

export function Menu() {
  return (
    <>
      <nav style={{ display: 'flex', gap: 16 }}>
        <Link to="/products">Products</Link>
        <Link to="/orders">Orders</Link>
      </nav>
      <Outlet />
    </>
  )
}
