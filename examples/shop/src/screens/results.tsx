import { Link, NavigationBar, useCoordinator, type ViewProps } from 'navscope/react'
import { articles } from '../articles.ts'
import { Icon } from '../parts/icon.tsx'
import { Pot } from '../parts/pot.tsx'
import { money, products } from '../products.ts'
import { article, product, results } from '../routes.ts'

export function Results({ params: { q = '' } }: ViewProps<typeof results>) {
  const self = useCoordinator(results)
  const matches = (...texts: string[]) => texts.join(' ').toLowerCase().includes(q.trim().toLowerCase())
  const pieces = products.filter(({ name, blurb }) => matches(name, blurb))
  const pages = articles.filter(({ title, text }) => matches(title, ...text))
  return (
    <>
      <NavigationBar
        title="Search"
        accessory={
          <input
            type="search"
            aria-label="Search the shop and the help"
            placeholder="Pieces and help"
            value={q}
            onChange={(event) => self.setParams({ q: event.target.value || undefined })}
          />
        }
      />
      {pieces.length + pages.length ? (
        <div className="page">
          <div className="list">
            {pieces.map((item) => (
              <Link key={item.id} to={product({ id: item.id })} transition="slide" className="row">
                <Pot product={item} />
                <span className="grow">
                  {item.name}
                  <small className="muted">{money(item.price)}</small>
                </span>
                <Icon name="next" />
              </Link>
            ))}
            {pages.map(({ slug, title }) => (
              <Link key={slug} to={article({ slug })} via="navigate" className="row">
                <span className="grow">
                  {title}
                  <small className="muted">Help</small>
                </span>
                <Icon name="next" />
              </Link>
            ))}
          </div>
        </div>
      ) : (
        <p className="empty muted">Nothing matches “{q}”.</p>
      )}
    </>
  )
}
