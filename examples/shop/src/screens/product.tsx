import { Link, NavigationBar, useCoordinator, useNavigator, type ViewProps } from 'navscope/react'
import { useEffect, useState } from 'react'
import { Icon } from '../parts/icon.tsx'
import { Pot } from '../parts/pot.tsx'
import { money, products } from '../products.ts'
import { buyNow, copyLink, photo, product } from '../routes.ts'
import { useSession } from '../use-session.ts'
import { ProductGrid } from './catalog.tsx'
import { NotFound } from './not-found.tsx'

export function Product({ params, model: { item, add } }: ViewProps<typeof product>) {
  const self = useCoordinator()
  const url = useNavigator().urlOf(product(params))!
  const inCart = useSession().lines.find((line) => line.product === item)?.quantity
  const [isCopied, setCopied] = useState(false)
  useEffect(() => self.onCovered(() => setCopied(false)), [self])
  if (!item) return <NotFound />
  return (
    <>
      <NavigationBar
        title={item.name}
        trailing={
          <button
            className="navscope-bar-button"
            aria-label={isCopied ? 'Link copied' : 'Copy link'}
            onClick={() => setCopied(self.effect(copyLink, { url }).status === 'applied')}
          >
            <Icon name={isCopied ? 'check' : 'link'} />
          </button>
        }
      />
      <div className="page">
        <div className="product">
          <Link to={photo(params)} transition="zoom" aria-label="View photo">
            <Pot product={item} />
          </Link>
          <div className="form">
            <h2>{item.name}</h2>
            <p className="price">{money(item.price)}</p>
            <p className="muted">
              {item.blurb} Safe in the dishwasher, and delivered free.{' '}
              <Link to={product(params)} fragment="related">
                See what it goes with
              </Link>
            </p>
            <button className="button primary" onClick={add}>
              Add to cart
            </button>
            <button className="button" onClick={() => self.dispatch(buyNow({ id: item.id }))}>
              Buy now
            </button>
            <output className="muted">{inCart && `${inCart} in your cart`}</output>
          </div>
        </div>
        <h2 id="related">Goes well with</h2>
        <ProductGrid items={products.filter((other) => other.shape !== item.shape).slice(0, 4)} />
      </div>
    </>
  )
}

export function Photo({ model: { item } }: ViewProps<typeof photo>) {
  if (!item) return <NotFound />
  return (
    <div className="photo">
      <NavigationBar title={item.name} />
      <Pot product={item} />
    </div>
  )
}
