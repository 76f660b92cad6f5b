import { Link, NavigationBar, useCoordinator, useScrollToTop, useTitle, type ViewProps } from 'navscope/react'
import { Icon } from '../parts/icon.tsx'
import { Pot } from '../parts/pot.tsx'
import { money, products, type Product } from '../products.ts'
import { catalog, deals, product, sort, type SortOrder } from '../routes.ts'

const ORDERS: [order: SortOrder, label: string][] = [
  ['featured', 'Featured'],
  ['cheapest', 'Lowest price'],
  ['dearest', 'Highest price'],
]

export function ProductGrid({ items }: { items: readonly Product[] }) {
  return (
    <ul className="grid">
      {items.map((item) => (
        <li key={item.id} className="card">
          <Link to={product({ id: item.id })}>
            <Pot product={item} />
            {item.name}
          </Link>
          <span className="muted">{money(item.price)}</span>
        </li>
      ))}
    </ul>
  )
}

export function Catalog({ params: { q = '', order = 'featured' } }: ViewProps<typeof catalog>) {
  const self = useCoordinator(catalog)
  const direction = { featured: 0, cheapest: 1, dearest: -1 }[order]
  const found = products
    .filter((item) => item.name.toLowerCase().includes(q.trim().toLowerCase()))
    .sort((a, b) => direction * (a.price - b.price))
  const chooseOrder = async () => {
    const chosen = await self.ask(sort)
    if (chosen) self.setParams({ order: chosen === 'featured' ? undefined : chosen })
  }
  useScrollToTop()
  return (
    <>
      <NavigationBar
        title="Stoneware"
        large
        leading={<span className="brand">Kiln</span>}
        trailing={
          <button className="navscope-bar-button" aria-label="Sort" aria-haspopup="dialog" onClick={chooseOrder}>
            <Icon name="sort" />
          </button>
        }
        accessory={
          <input
            type="search"
            aria-label="Search"
            placeholder="Search mugs, bowls, vases…"
            value={q}
            onChange={(event) => self.setParams({ q: event.target.value || undefined })}
          />
        }
      />
      <div className="page">
        {!q && (
          <div className="banner">
            <p>
              <strong>Fresh from the kiln</strong>
              Seconds and samples, at prices that change as you watch.
            </p>
            <Link to={deals} className="button primary">
              Live deals
            </Link>
          </div>
        )}
        {found.length ? <ProductGrid items={found} /> : <p className="empty muted">Nothing matches “{q}”.</p>}
      </div>
    </>
  )
}

export function Sort() {
  const self = useCoordinator(sort)
  const current = self.ancestor(catalog)?.params.order ?? 'featured'
  useTitle('Sort by')
  return (
    <div className="menu">
      {ORDERS.map(([order, label]) => (
        <button key={order} className="row" aria-pressed={order === current} onClick={() => self.finish(order)}>
          {label}
          {order === current && <Icon name="check" />}
        </button>
      ))}
    </div>
  )
}
