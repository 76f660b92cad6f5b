import { Link, NavigationBar } from 'navscope/react'
import { Pot } from '../parts/pot.tsx'
import { catalog } from '../routes.ts'

export function NotFound() {
  return (
    <>
      <NavigationBar title="Not found" />
      <div className="empty">
        <Pot product={{ shape: 'vase', glaze: '#8b8178' }} />
        <h2>This shelf is empty</h2>
        <p className="muted">The link may be old, or mistyped.</p>
        <Link to={catalog} via="navigate" className="button primary">
          Browse the shop
        </Link>
      </div>
    </>
  )
}
