import { confirmPrompt } from 'navscope'
import { Link, NavigationBar, useCoordinator } from 'navscope/react'
import { totalOf } from '../basket.ts'
import { Icon } from '../parts/icon.tsx'
import { Pot } from '../parts/pot.tsx'
import { money } from '../products.ts'
import { addedToCart, catalog, checkout } from '../routes.ts'
import { useSession } from '../use-session.ts'

const emptyIt = confirmPrompt({
  title: 'Empty your cart?',
  message: 'Every piece goes back on the shelf.',
  buttons: [
    { label: 'Empty the cart', value: true, role: 'destructive' },
    { label: 'Keep it all', role: 'cancel' },
  ],
})

export function Cart() {
  const self = useCoordinator()
  const { lines } = useSession()
  const empty = async () => {
    if (!(await self.ask(emptyIt, { anchor: 'empty' }))) return
    self.batch(
      lines.map(({ product: { id }, quantity }) => ({
        type: 'send',
        name: addedToCart.name,
        payload: { id, count: -quantity },
      })),
    )
  }
  return (
    <>
      <NavigationBar
        title="Your cart"
        trailing={
          lines.length > 0 && (
            <button
              className="navscope-bar-button"
              aria-label="Empty"
              aria-haspopup="dialog"
              data-navscope-anchor="empty"
              onClick={empty}
            >
              <Icon name="bin" />
            </button>
          )
        }
      />
      {lines.length ? (
        <div className="page narrow form">
          <ul className="list">
            {lines.map(({ product, product: { id, name }, quantity }) => (
              <li key={id} className="row">
                <Pot product={product} />
                <span className="grow">
                  {name}
                  <small className="muted">{money(product.price)}</small>
                </span>
                <span className="stepper">
                  <button aria-label={`One less ${name}`} onClick={() => self.send(addedToCart, { id, count: -1 })}>
                    −
                  </button>
                  {quantity}
                  <button aria-label={`One more ${name}`} onClick={() => self.send(addedToCart, { id, count: 1 })}>
                    +
                  </button>
                </span>
              </li>
            ))}
          </ul>
          <p className="total">
            Total <strong>{money(totalOf(lines))}</strong>
          </p>
          <button className="button primary" onClick={() => self.present(checkout)}>
            Check out
          </button>
        </div>
      ) : (
        <div className="empty">
          <Pot product={{ shape: 'bowl', glaze: '#8b8178' }} />
          <h2>Nothing here yet</h2>
          <p className="muted">What you add will wait for you here.</p>
          <Link to={catalog} via="navigate" className="button primary">
            Browse the shop
          </Link>
        </div>
      )}
    </>
  )
}
