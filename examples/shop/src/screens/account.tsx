import { Link, NavigationBar, useCoordinator } from 'navscope/react'
import { useEffect, useState } from 'react'
import { Icon } from '../parts/icon.tsx'
import { money } from '../products.ts'
import { article, commission, orders, signedOut, unlocked } from '../routes.ts'
import { askServer } from '../server.ts'
import { useSession } from '../use-session.ts'

export function Profile() {
  const self = useCoordinator()
  const { email = '' } = useSession()
  const [ordered, setOrdered] = useState<number>()
  useEffect(() => {
    // The screen does without the number if the server does not give it.
    askServer<{ orders: number }>('GET', '/account').then(
      ({ orders: count }) => setOrdered(count),
      () => {},
    )
  }, [])
  const signOut = () => askServer('DELETE', '/session').then(() => self.send(signedOut))
  return (
    <>
      <NavigationBar title="Your account" />
      <div className="page narrow form">
        <p className="person">
          <span aria-hidden>{email[0]?.toUpperCase()}</span>
          {email}
        </p>
        <div className="list">
          <Link to={orders} className="row">
            <span className="grow">Orders</span>
            {!!ordered && <small className="muted">{ordered}</small>}
            <Icon name="next" />
          </Link>
          <Link to={commission} className="row">
            Commission a piece
            <Icon name="next" />
          </Link>
          <Link to={article({ slug: 'returns' })} via="navigate" className="row">
            How to return a piece
            <Icon name="next" />
          </Link>
        </div>
        <button className="button" onClick={signOut}>
          Sign out
        </button>
      </div>
    </>
  )
}

/** The enter guard of `orders` redirects here, and tries again when this finishes. */
export function Unlock() {
  const self = useCoordinator()
  return (
    <>
      <NavigationBar title="Is it you?" />
      <div className="prompt form">
        <p className="muted">Your orders show where you live, so we ask once each visit.</p>
        <button
          className="button primary"
          onClick={() => self.batch([{ type: 'send', name: unlocked.name }, { type: 'finish' }])}
        >
          Yes, it’s me
        </button>
      </div>
    </>
  )
}

export function Orders() {
  const { orders: placed } = useSession()
  return (
    <>
      <NavigationBar title="Orders" />
      {placed.length ? (
        <div className="page narrow">
          <ul className="list">
            {placed.map(({ number, street, total }) => (
              <li key={number} className="row">
                <span className="grow">
                  Order {number}
                  <small className="muted">{street}</small>
                </span>
                <strong>{money(total)}</strong>
              </li>
            ))}
          </ul>
        </div>
      ) : (
        <p className="empty muted">You have placed no orders yet.</p>
      )}
    </>
  )
}
