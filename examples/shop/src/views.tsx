import { promptViews, sheet, view } from 'navscope/react'
import { lazy } from 'react'
import * as routes from './routes.ts'
import { Orders, Profile, Unlock } from './screens/account.tsx'
import { Cart } from './screens/cart.tsx'
import { Catalog, Sort } from './screens/catalog.tsx'
import { Address, Discard, Payment, Thanks } from './screens/checkout.tsx'
import { Commission } from './screens/commission.tsx'
import { Contact } from './screens/contact.tsx'
import { Deals } from './screens/deals.tsx'
import { Login } from './screens/login.tsx'
import { Main } from './screens/main.tsx'
import { NotFound } from './screens/not-found.tsx'
import { Photo, Product } from './screens/product.tsx'
import { Results } from './screens/results.tsx'
import { Topics } from './screens/topics.tsx'

const Article = lazy(() => import('./screens/article.tsx'))

export const views = [
  view(routes.login, Login),
  view(routes.main, Main),
  view(routes.catalog, Catalog),
  view(routes.sort, Sort),
  view(routes.product, Product, { transition: 'zoom' }),
  view(routes.photo, Photo),
  view(routes.deals, Deals),
  view(routes.notFound, NotFound, { transition: 'scale' }),
  view(routes.cart, Cart),
  view(routes.checkout, null, { size: 'checkout' }),
  view(routes.address, Address),
  view(routes.payment, Payment),
  view(routes.discard, Discard),
  view(routes.thanks, Thanks),
  view(routes.topics, Topics),
  view(routes.article, Article, { fallback: <p className="empty muted">Loading…</p> }),
  view(routes.results, Results),
  view(routes.contact, Contact, { host: sheet({ detents: ['400px', 'large'] }) }),
  view(routes.profile, Profile),
  view(routes.orders, Orders, { transition: 'lift' }),
  view(routes.commission, Commission),
  view(routes.unlock, Unlock, { size: 'fit' }),
  ...promptViews,
]
