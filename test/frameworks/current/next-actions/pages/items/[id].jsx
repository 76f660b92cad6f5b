import { useRouter } from 'next/router'

/** It is built ahead of time, so it learns its params only as it hydrates. */
export default function Item() {
  return <h1>Item {useRouter().query.id}</h1>
}
