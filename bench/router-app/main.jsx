// A shop on React Router, with nothing of Navscope in it. Its catalogue has about 500 components and 600 elements.
import { useState } from 'react'
import { createRoot } from 'react-dom/client'
import { createBrowserRouter, Link, NavLink, Outlet, useLoaderData, useNavigate } from 'react-router'
import { RouterProvider } from 'react-router/dom'

const products = Array.from({ length: 48 }, (_, id) => ({ id, name: `Teapot ${id}`, price: 20 + id }))

const Star = ({ isFull }) => <span aria-hidden>{isFull ? '★' : '☆'}</span>
const Price = ({ amount }) => <b>€{amount}</b>

function Card({ product: { id, name, price } }) {
  const [isLiked, setLiked] = useState(false)
  return (
    <li style={{ padding: 8, border: '1px solid #ccc', borderRadius: 8 }}>
      <Link to={`/products/${id}`}>
        <h3>{name}</h3>
      </Link>
      <p>
        {[1, 2, 3, 4, 5].map((stars) => (
          <Star key={stars} isFull={stars <= id % 6} />
        ))}
      </p>
      <Price amount={price} /> <button onClick={() => setLiked(!isLiked)}>{isLiked ? 'Liked' : 'Like'}</button>
    </li>
  )
}

function Grid({ items }) {
  return (
    <ul style={{ display: 'grid', gridTemplateColumns: 'repeat(4, 1fr)', gap: 8, listStyle: 'none' }}>
      {items.map((product) => (
        <Card key={product.id} product={product} />
      ))}
    </ul>
  )
}

function Catalogue() {
  return <Grid items={useLoaderData()} />
}

function Product() {
  const { name, price } = useLoaderData()
  const navigate = useNavigate()
  return (
    <>
      <button aria-label="Back" onClick={() => navigate('/')}>
        ←
      </button>
      <h1>{name}</h1>
      <Price amount={price} />
      <Grid items={products.slice(0, 8)} />
    </>
  )
}

function Layout() {
  return (
    <>
      <nav>
        {products.slice(0, 12).map(({ id }) => (
          <NavLink key={id} to={`/?shelf=${id}`}>
            Shelf {id}{' '}
          </NavLink>
        ))}
      </nav>
      <Outlet />
    </>
  )
}

const children = [
  { index: true, loader: () => products, Component: Catalogue },
  { path: 'products/:id', loader: ({ params }) => products[params.id], Component: Product },
]
const router = createBrowserRouter([{ Component: Layout, HydrateFallback: () => null, children }])

createRoot(document.getElementById('root')).render(<RouterProvider router={router} />)
