import { NavigationBar, useCoordinator, useLeaveGuard, useSwipeBack, useTitle, type ViewProps } from 'navscope/react'
import { totalOf } from '../basket.ts'
import { money } from '../products.ts'
import { address, cart, discard, payment, USUAL_STREET, type thanks } from '../routes.ts'
import { askServer } from '../server.ts'
import { useSession } from '../use-session.ts'

export function Address({ params: { street } }: ViewProps<typeof address>) {
  const self = useCoordinator(address)
  useLeaveGuard(({ command }) => {
    const isOrder = command?.type === 'dismiss' && 'value' in command
    // The flow asks, not this screen, which may be covered by the payment screen by then.
    return isOrder || self.parent!.ask(discard).then(Boolean)
  }, street !== USUAL_STREET)
  return (
    <form
      className="step"
      onSubmit={(event) => {
        event.preventDefault()
        self.push(payment({ street }))
      }}
    >
      <NavigationBar title="Delivery" trailing={<small className="muted count">1 of 2</small>} />
      <div className="form">
        <label>
          Street
          <input
            required
            autoComplete="off"
            value={street}
            onChange={(event) => self.setParams({ street: event.target.value })}
          />
        </label>
        <p className="muted">Your order leaves the studio within two working days, packed in paper and card.</p>
        <button className="button primary">Continue</button>
      </div>
    </form>
  )
}

export function Payment({ params: { street } }: ViewProps<typeof payment>) {
  const self = useCoordinator()
  const { lines } = useSession()
  const total = money(totalOf(lines))
  const order = () =>
    askServer('POST', '/orders', { street, total }).then(() => self.dismissTo(cart, { value: { street } }))
  useSwipeBack(false)
  return (
    <div className="step">
      <NavigationBar title="Payment" trailing={<small className="muted count">2 of 2</small>} />
      <div className="form">
        <dl className="list">
          {Object.entries({ 'Deliver to': street, 'Pay with': 'Test card ···· 0000', Total: total }).map(
            ([term, value]) => (
              <div key={term} className="row">
                <dt className="muted">{term}</dt>
                <dd>{value}</dd>
              </div>
            ),
          )}
        </dl>
        <button className="button primary" disabled={!lines.length} onClick={order}>
          {lines.length ? 'Place order' : 'Your cart is empty'}
        </button>
      </div>
    </div>
  )
}

export function Discard() {
  const self = useCoordinator(discard)
  useTitle('Discard this address?')
  return (
    <div className="prompt form">
      <h2>Discard this address?</h2>
      <p className="muted">Your cart stays as it is.</p>
      <button className="button" onClick={() => self.finish(true)}>
        Discard
      </button>
      <button className="button primary" onClick={() => self.finish(false)}>
        Keep editing
      </button>
    </div>
  )
}

export function Thanks({ params }: ViewProps<typeof thanks>) {
  const self = useCoordinator()
  useTitle('Thank you')
  return (
    <div className="prompt form">
      <h2>Thank you</h2>
      <p className="muted">Order {params.number} is on its way.</p>
      <button className="button primary" onClick={() => self.finish()}>
        Done
      </button>
    </div>
  )
}
