import { BrowserRouter, Link, Navigate, Outlet, Route, Routes, useLocation, useNavigate } from 'react-router'
import { Frame, Kit, NotFound, pathOf, SCREENS } from './screens.jsx'

function useGo() {
  const navigate = useNavigate()
  return (to, replace) => navigate(to, { replace })
}

function Layout() {
  const { pathname } = useLocation()
  return (
    <Frame path={pathname}>
      <Outlet />
    </Frame>
  )
}

function RequireUser({ children }) {
  return sessionStorage.user ? children : <Navigate to="/login" replace />
}

function App() {
  return (
    <Routes>
      <Route element={<Layout />}>
        {Object.entries(SCREENS).map(([name, Screen]) => (
          <Route key={name} path={pathOf(name)} element={<Screen />} />
        ))}
        <Route path="vault" element={<RequireUser>Gold</RequireUser>} />
        <Route path="old" element={<Navigate to="/orders" replace />} />
        <Route path="*" element={<NotFound />} />
      </Route>
    </Routes>
  )
}

export const app = (
  <Kit value={{ Link, Redirect: Navigate, useGo }}>
    <BrowserRouter>
      <App />
    </BrowserRouter>
  </Kit>
)
