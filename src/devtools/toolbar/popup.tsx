import { createRoot } from 'react-dom/client'
import { Panel } from '../model/panel.ts'
import '../styles/theme.css'
import '../styles/frame.css'
import '../styles/views.css'
import '../styles/popup.css'
import { PopupView } from './popup-view.tsx'
import { recordedOrigin } from './recorded-tabs.ts'
import { toolbarHost } from './toolbar-host.ts'

const [tab] = await chrome.tabs.query({ active: true, currentWindow: true })
const app = URL.parse(tab?.url ?? '')

createRoot(document.getElementById('popup')!).render(
  tab?.id !== undefined && app && /^https?:$/.test(app.protocol) ? (
    <PopupView
      store={new Panel(toolbarHost(tab.id, app))}
      tabId={tab.id}
      app={app}
      recorded={await recordedOrigin(tab.id)}
    />
  ) : (
    <>
      <h1>Nothing to record here</h1>
      <p>Open the app that you are testing in this tab, and press the Navscope button again.</p>
    </>
  ),
)
