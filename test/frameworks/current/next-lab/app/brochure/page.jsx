import Link from 'next/link'

export default function Brochure() {
  return (
    <main data-title="brochure">
      <Link href="/welcome">read on</Link>
    </main>
  )
}
