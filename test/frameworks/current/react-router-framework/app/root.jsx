import { Link, Outlet, Scripts, useNavigate } from 'react-router'
import { Router } from '../screens.jsx'

export default function Root() {
  return (
    <html lang="en">
      <head>
        <link rel="icon" href="data:," />
      </head>
      <body>
        <Router value={useNavigate}>
          <Link to="/products/3">A product</Link> <Link to="/ticker">Prices</Link>
          <Outlet />
        </Router>
        <Scripts />
      </body>
    </html>
  )
}
