import { createRoot } from 'react-dom/client'
import { BrowserRouter, Link, Navigate, useNavigate, useParams, useRoutes } from 'react-router-dom'
import * as screens from './screens.jsx'

const Product = () => <screens.Product id={useParams().id} />

const App = () =>
  useRoutes([
    { index: true, element: <screens.Home /> },
    { path: 'products/:id', element: <Product /> },
    { path: 'ticker', element: <screens.Ticker /> },
    { path: 'members', element: <Navigate to="/login" replace /> },
    { path: 'login', element: <screens.Login /> },
    { path: 'splash', element: <screens.Splash /> },
    { path: 'reset/:token', element: <screens.Reset /> },
  ])

createRoot(document.getElementById('root')).render(
  <BrowserRouter basename={import.meta.env.BASE_URL}>
    <screens.Router.Provider value={useNavigate}>
      <Link to="/products/3">A product</Link> <Link to="/ticker">Prices</Link>
      <App />
    </screens.Router.Provider>
  </BrowserRouter>,
)
