// Other libraries' dropdowns and toasts, each as it comes, in a page with a header of its own.
import { AppBar, Menu, MenuItem, Select as MuiSelect } from '@mui/material'
import * as Radix from '@radix-ui/react-select'
import { createNavigator, screen, stack } from 'navscope'
import { Link, NavigationBar, NavigationView, useIsShown, view } from 'navscope/react'
import 'navscope/styles.css'
import { StrictMode, useState } from 'react'
import { createRoot } from 'react-dom/client'
import * as hot from 'react-hot-toast'
import * as sonner from 'sonner'

const home = screen('home')
const form = screen('form', { as: 'sheet' })
const next = screen('next')
const nav = createNavigator(stack('app', { root: home, routes: [form, next] }))
const chosen = []
const choose = (value) => void chosen.push(value)

const toasts = {
  sonner: () =>
    sonner.toast('Saved', { duration: Infinity, action: { label: 'Undo', onClick: () => choose('undone') } }),
  'react-hot-toast': () => hot.toast(<button onClick={() => choose('undone')}>Undo</button>, { duration: Infinity }),
}

function Form() {
  return (
    <>
      <NavigationBar title="Form" />
      <div style={{ padding: 24, display: 'flex', gap: 24, alignItems: 'start' }}>
        <Radix.Root defaultValue="Mug" onValueChange={choose}>
          <Radix.Trigger id="Radix" aria-label="Shape">
            <Radix.Value />
          </Radix.Trigger>
          <Radix.Portal>
            <Radix.Content style={{ background: 'white' }}>
              <Radix.Viewport>
                {['Mug', 'Jug'].map((name) => (
                  <Radix.Item key={name} value={name}>
                    <Radix.ItemText>{name}</Radix.ItemText>
                  </Radix.Item>
                ))}
              </Radix.Viewport>
            </Radix.Content>
          </Radix.Portal>
        </Radix.Root>
        <MuiSelect id="MUI" defaultValue="Mug" onChange={({ target }) => choose(target.value)}>
          <MenuItem value="Mug">Mug</MenuItem>
          <MenuItem value="Jug">Jug</MenuItem>
        </MuiSelect>
      </div>
    </>
  )
}

/** The manual's remedy for a menu whose screen is covered. */
function Actions() {
  const [button, setButton] = useState(null)
  const isShown = useIsShown()
  return (
    <>
      <button onClick={({ currentTarget }) => setButton(currentTarget)}>Actions</button>
      <Menu anchorEl={button} open={!!button && isShown} onClose={() => setButton(null)}>
        <MenuItem>Archive</MenuItem>
      </Menu>
    </>
  )
}

const views = [
  view(home, () => (
    <p style={{ margin: 80 }}>
      <Link to={form}>Open</Link> <Actions />
    </p>
  )),
  view(form, Form),
  view(next, () => <NavigationBar title="Next" />),
]

createRoot(document.querySelector('#root')).render(
  <StrictMode>
    <AppBar>
      <button>Account</button>
      <p role="status">Online</p>
    </AppBar>
    <NavigationView navigator={nav} views={views} />
    <sonner.Toaster />
    <hot.Toaster />
  </StrictMode>,
)
Object.assign(window, { nav, chosen, toasts })
