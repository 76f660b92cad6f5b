import { Empty } from '../parts/controls.tsx'

export function NoApp() {
  return (
    <Empty title="No Navscope app on this page">
      <p>Add these two lines where the app makes its navigator:</p>
      <pre tabIndex={0}>{"import { inspect } from 'navscope/inspect'\ninspect(nav)"}</pre>
      <p>
        On React Router, TanStack Router or React Navigation, call <code>inspectRouter(router)</code> from{' '}
        <code>navscope/adapters/…</code> instead.
      </p>
      <p>If the extension was installed after this page loaded, reload the page.</p>
    </Empty>
  )
}
