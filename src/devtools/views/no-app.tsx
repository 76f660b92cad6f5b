import type { Panel } from '../model/panel.ts'
import { Empty } from '../parts/controls.tsx'

export function NoApp({ panel }: { panel: Panel }) {
  const { refusal } = panel.follower.connection
  if (refusal !== undefined) {
    return (
      <Empty title="This app is not inspected">
        <p>{refusal}</p>
      </Empty>
    )
  }
  if (panel.isAttaching) {
    return (
      <Empty title="Waiting for the app">
        <p>
          It shows here once it has rendered. If the extension was installed after this page loaded, reload the page.
        </p>
      </Empty>
    )
  }
  return (
    <Empty title="No app is being inspected">
      {panel.host.attacher && (
        <>
          <button type="button" className="button primary" onClick={() => panel.setAttaching(true)}>
            Inspect this page
          </button>
          <p>
            Navscope finds the page’s router, and follows this tab over reloads. Until you press, nothing is put into
            the page.
          </p>
        </>
      )}
      <p>An app on Navscope’s own navigator adds these two lines:</p>
      <pre tabIndex={0}>{"import { inspect } from 'navscope/inspect'\ninspect(nav)"}</pre>
    </Empty>
  )
}
