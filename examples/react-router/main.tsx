// An app with nothing of Navscope in it, whose Orders link is redirected twice.
import { createRoot } from 'react-dom/client'
import { createBrowserRouter, RouterProvider } from 'react-router'
import { requireUser } from './auth.ts'
import { Login } from './login.tsx'
import { Menu } from './menu.tsx'
import { Product, Products } from './products.tsx'

const router = createBrowserRouter([
  {
    id: 'shop',
    Component: Menu,
    children: [
      { id: 'home', index: true, element: <h1>Home</h1> },
      { id: 'products', path: 'products', Component: Products },
      { id: 'product', path: 'products/:id', Component: Product },
      { id: 'cart', path: 'cart', element: <h1>Cart</h1> },
      { id: 'orders', path: 'orders', loader: requireUser, element: <h1>Orders</h1> },
      { id: 'login', path: 'login', Component: Login },
      { id: 'welcome', path: 'welcome', element: <h1>Welcome</h1> },
    ],
  },
])

createRoot(document.getElementById('root')!).render(<RouterProvider router={router} />)
