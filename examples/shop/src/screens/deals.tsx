import { Link, NavigationBar } from 'navscope/react'
import { useEffect, useState } from 'react'
import { Pot } from '../parts/pot.tsx'
import { money, products } from '../products.ts'
import { product } from '../routes.ts'

export function Deals() {
  const [tick, setTick] = useState(0)

  // The shop's one leak, on purpose. The fix is to return a function that calls clearInterval.
  useEffect(() => {
    setInterval(function poll() {
      setTick((count) => count + 1)
    }, 2000)
  }, [])

  return (
    <>
      <NavigationBar
        title="Live deals"
        titleView={<span className="live">Live deals</span>}
        background="var(--surface)"
      />
      <div className="page narrow">
        <p className="warning">
          <strong>This screen leaks on purpose.</strong>
          It polls for prices with an interval that it never clears. Go back, then press “Check for leaks” in the
          Navscope panel.
        </p>
        <ul className="list">
          {products.slice(6).map((item, index) => (
            <li key={item.id}>
              <Link to={product({ id: item.id })} className="row">
                <Pot product={item} />
                <span className="grow">{item.name}</span>
                <s className="muted">{money(item.price)}</s>
                <strong>{money(item.price - 4 - ((tick + index * 3) % 7))}</strong>
              </Link>
            </li>
          ))}
        </ul>
      </div>
    </>
  )
}
