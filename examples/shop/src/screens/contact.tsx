import { Link, NavigationBar } from 'navscope/react'
import { article } from '../routes.ts'

const DETAILS = { Studio: '4 Quay Street', Open: 'Tuesday to Saturday, 10 to 5', Email: 'hello@kiln.example' }

export function Contact() {
  return (
    <div className="step">
      <NavigationBar title="Contact us" />
      <div className="form">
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
      </div>
    </div>
  )
}
