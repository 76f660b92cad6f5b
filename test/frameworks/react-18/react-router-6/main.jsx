import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { createBrowserRouter, Link, Outlet, redirect, RouterProvider, useNavigate, useParams } from 'react-router-dom'
import * as screens from './screens.jsx'

const Root = () => (
  <screens.Router.Provider value={useNavigate}>
    <Link to="/products/3">A product</Link>
    <Outlet />
  </screens.Router.Provider>
)
const Product = () => <screens.Product id={useParams().id} />

const children = [
  { index: true, Component: screens.Home },
  { path: 'products/:id', Component: Product },
  { path: 'ticker', Component: screens.Ticker },
  { path: 'members', loader: () => redirect('/login') },
  { path: 'login', Component: screens.Login },
  { path: 'splash', Component: screens.Splash },
  { path: 'reset/:token', Component: screens.Reset },
]
const router = createBrowserRouter([{ path: '/', Component: Root, children }], { basename: import.meta.env.BASE_URL })

createRoot(document.getElementById('root')).render(
  <StrictMode>
    <RouterProvider router={router} />
  </StrictMode>,
)
