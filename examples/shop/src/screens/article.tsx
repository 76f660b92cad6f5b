import { NavigationBar, SidebarButton, type ViewProps } from 'navscope/react'
import { articles } from '../articles.ts'
import { Pot } from '../parts/pot.tsx'
import type { article } from '../routes.ts'
import { NotFound } from './not-found.tsx'

export default function Article({ params }: ViewProps<typeof article>) {
  const found = articles.find(({ slug }) => slug === params.slug)
  if (!found) return <NotFound />
  return (
    <>
      <NavigationBar title={found.title} leading={<SidebarButton label="Topics" />} />
      <div className="prose">
        <Pot product={found.picture} />
        {found.text.map((paragraph) => (
          <p key={paragraph}>{paragraph}</p>
        ))}
      </div>
    </>
  )
}
