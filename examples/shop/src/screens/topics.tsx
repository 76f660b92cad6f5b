import { Link, NavigationBar } from 'navscope/react'
import { articles } from '../articles.ts'
import { Icon } from '../parts/icon.tsx'
import { article } from '../routes.ts'

export function Topics() {
  return (
    <>
      <NavigationBar title="Help" />
      <ul className="menu">
        {articles.map(({ slug, title }) => (
          <li key={slug}>
            <Link to={article({ slug })} via="showDetail" className="row">
              {title}
              <Icon name="next" />
            </Link>
          </li>
        ))}
      </ul>
    </>
  )
}
