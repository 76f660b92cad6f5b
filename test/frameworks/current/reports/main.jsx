import { createRoot } from 'react-dom/client'
import { report } from './twin.js'

const reports = import.meta.glob('./*-*.jsx')
const { app, mount } = await reports[`./${report}.jsx`]()
if (mount) mount('#root')
else createRoot(document.getElementById('root')).render(app)
