import { useState } from 'react'
import { createRoot } from 'react-dom/client'
import { Link, Redirect, Route, Switch, useLocation } from 'wouter'
import * as screens from './screens.jsx'

function useGo() {
  const [, navigate] = useLocation()
  return (to) => (to === -1 ? history.back() : navigate(to))
}

function Theme() {
  const [isDark, setDark] = useState(false)
  return <input type="checkbox" aria-label="Dark" checked={isDark} onChange={() => setDark(!isDark)} />
}

createRoot(document.getElementById('root')).render(
  <screens.Router value={useGo}>
    <Link to="/products/3">A product</Link> <Link to="/ticker">Prices</Link>
    <Theme />
    <Switch>
      <Route path="/" component={screens.Home} />
      <Route path="/products/:id">{({ id }) => <screens.Product id={id} />}</Route>
      <Route path="/ticker" component={screens.Ticker} />
      <Route path="/members">
        <Redirect to="/login" replace />
      </Route>
      <Route path="/login" component={screens.Login} />
      <Route path="/splash" component={screens.Splash} />
      <Route path="/reset/:token" component={screens.Reset} />
    </Switch>
  </screens.Router>,
)
