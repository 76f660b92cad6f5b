import { openUrl } from 'navscope'
import { Link, NavigationBar, useCoordinator } from 'navscope/react'
import { Pot } from '../parts/pot.tsx'
import { products } from '../products.ts'
import { article } from '../routes.ts'

const DETAILS = { Studio: '4 Quay Street', Open: 'Tuesday to Saturday, 10 to 5', Email: 'hello@kiln.example' }

export function Contact() {
  const self = useCoordinator()
  return (
    <>
      <NavigationBar title="Contact us" />
      <div className="page form">
        <dl className="list">
          {Object.entries(DETAILS).map(([term, value]) => (
            <div key={term} className="row">
              <dt className="muted">{term}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
        <Link to={article({ slug: 'delivery' })} via="navigate" className="button">
          Read about delivery
        </Link>
        <button
          className="button"
          onClick={() => self.effect(openUrl, { url: `mailto:${DETAILS.Email}`, sameTab: true })}
        >
          Write to us
        </button>
        <h2>Visit the studio</h2>
        <p className="muted">
          We throw in the mornings and glaze after lunch. Come and watch, or pick a piece off the shelf.
        </p>
        <div className="shelf">
          {products.slice(0, 3).map((item) => (
            <Pot key={item.id} product={item} />
          ))}
        </div>
      </div>
    </>
  )
}
