import { Link, NavigationBar, useCoordinator, useNavigationState } from 'navscope/react'
import { articles } from '../articles.ts'
import { Icon } from '../parts/icon.tsx'
import { article } from '../routes.ts'

export function Topics() {
  const { parent } = useCoordinator()
  const current = useNavigationState(() => parent?.node.children.find(({ opened }) => opened === 'detail')?.params.slug)
  return (
    <>
      <NavigationBar title="Help" />
      <ul className="menu">
        {articles.map(({ slug, title }) => (
          <li key={slug}>
            <Link to={article({ slug })} via="showDetail" className="row" aria-current={slug === current}>
              {title}
              <Icon name="next" />
            </Link>
          </li>
        ))}
      </ul>
    </>
  )
}
