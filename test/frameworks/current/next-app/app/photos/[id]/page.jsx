import { Page } from '../../../screens.jsx'

export default function Photo() {
  return <Page title="photo" />
}
