import Link from 'next/link'

export default () => <Link href="/about">About</Link>
