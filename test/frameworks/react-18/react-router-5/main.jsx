import { createRoot } from 'react-dom/client'
import { BrowserRouter, Link, Redirect, Route, Switch, useHistory } from 'react-router-dom-5'
import * as screens from './screens.jsx'

function useGo() {
  const history = useHistory()
  return (to) => (to === -1 ? history.goBack() : history.push(to))
}

createRoot(document.getElementById('root')).render(
  <BrowserRouter>
    <screens.Router.Provider value={useGo}>
      <Link to="/products/3">A product</Link> <Link to="/ticker">Prices</Link>
      <Switch>
        <Route path="/" exact component={screens.Home} />
        <Route path="/products/:id" render={({ match }) => <screens.Product id={decodeURI(match.params.id)} />} />
        <Route path="/ticker" component={screens.Ticker} />
        <Route path="/members" render={() => <Redirect to="/login" />} />
        <Route path="/login" component={screens.Login} />
        <Route path="/splash" component={screens.Splash} />
        <Route path="/reset/:token" component={screens.Reset} />
      </Switch>
    </screens.Router.Provider>
  </BrowserRouter>,
)
