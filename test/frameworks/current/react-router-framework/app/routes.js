import { index, route } from '@react-router/dev/routes'

export default [
  index('home.jsx'),
  route('products/:id', 'product.jsx'),
  route('reset/:token', 'reset.jsx'),
  ...['ticker', 'members', 'login', 'splash'].map((name) => route(name, `${name}.jsx`)),
]
