import { NavigationBar } from 'navscope/react'

export default function Late() {
  return <NavigationBar title="late" />
}
