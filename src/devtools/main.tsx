import { createRoot } from 'react-dom/client'
import 'reactflow/dist/base.css'
import { extensionHost } from './host/extension-host.ts'
import { pageHost } from './host/page-host.ts'
import { Panel } from './model/panel.ts'
import './styles/theme.css'
import './styles/frame.css'
import './styles/graph.css'
import './styles/views.css'
import './styles/review.css'
import './styles/viewer.css'
import { reviewHost } from './toolbar/toolbar-host.ts'
import { PanelView } from './views/panel-view.tsx'

const host = globalThis.chrome?.devtools ? extensionHost() : (reviewHost() ?? pageHost())
createRoot(document.getElementById('panel')!).render(<PanelView store={new Panel(host)} />)
