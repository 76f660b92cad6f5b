'use client'
import Link from 'next/link'
import { useState } from 'react'

export default function BoardsLayout({ children }) {
  const [filter, setFilter] = useState('')
  return (
    <div>
      <input aria-label="Filter" value={filter} onChange={({ target }) => setFilter(target.value)} />
      <Link href="/boards/2">second</Link>
      {children}
    </div>
  )
}
