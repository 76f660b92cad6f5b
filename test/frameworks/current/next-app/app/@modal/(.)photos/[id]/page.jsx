import { Page } from '../../../../screens.jsx'

export default function Preview() {
  return <Page title="preview" />
}
