// A notes app that knows nothing of Navscope. BUILD is `broken`, `fixed` (and restyled) or `renamed`.
import { useEffect, useRef, useState } from 'react'
import { createRoot } from 'react-dom/client'
import { BrowserRouter, Link, Navigate, Route, Routes, useNavigate, useParams } from 'react-router'
import { Widgets } from './widgets.tsx'

const backend = () => localStorage.getItem('backend')

async function api(path, body?) {
  const headers = { authorization: `Bearer ${localStorage.getItem('accessToken')}` }
  const sent = body && { method: 'POST', body: JSON.stringify({ ...body, draftId: crypto.randomUUID() }) }
  const response = await fetch(`${backend()}${path}?_=${Date.now()}`, { headers, ...sent })
  if (!response.ok) throw new Error(`Status ${response.status}`)
  return response.json()
}

function useAnswer(path) {
  const [answer, setAnswer] = useState()
  useEffect(() => void api(path).then(setAnswer), [path])
  return answer
}

const fieldsOf = (event) => (event.preventDefault(), Object.fromEntries(new FormData(event.target)))

/** By XHR, and into a new page. */
function signIn(event) {
  const xhr = new XMLHttpRequest()
  xhr.open('POST', `${backend()}/login`)
  xhr.responseType = 'json'
  xhr.onload = () => {
    if (xhr.status !== 200) return console.error('Refused with', xhr.status)
    localStorage.setItem('accessToken', xhr.response.accessToken)
    location.assign('/notes')
  }
  xhr.send(JSON.stringify(fieldsOf(event)))
}

const Login = () => (
  <form onSubmit={signIn}>
    <label>
      Email <input name="email" required />
    </label>
    <label>
      Password <input name="password" type="password" minLength={8} required />
    </label>
    <button>Sign in</button>
  </form>
)

function Notes() {
  const [notes, navigate] = [useAnswer('/notes'), useNavigate()]
  const [showsHelp, setShowsHelp] = useState(false)
  const create = async (event) => navigate(`/notes/${(await api('/notes', fieldsOf(event))).id}`)
  const claims = JSON.parse(atob(localStorage.getItem('accessToken').split('.')[1]))
  return (
    <form onSubmit={create}>
      <h1>Notes of {claims.name}</h1>
      <button type="button" onClick={() => setShowsHelp(!showsHelp)}>
        Help
      </button>
      {showsHelp && <p>Write a title.</p>}
      <input name="title" aria-label="Title" required />
      <select name="colour" aria-label="Colour">
        <option>Red</option>
        <option>Green</option>
      </select>
      <label>
        <input name="pinned" type="checkbox" /> Pinned
      </label>
      <button>{BUILD === 'renamed' ? 'Store' : 'Save'}</button>
      {notes?.map(({ id, title }) => (
        <Link key={id} to={`/notes/${id}`}>
          {title}
        </Link>
      ))}
    </form>
  )
}

const sharers = (window.sharers = [])

function Note() {
  const note = useAnswer(`/notes/${useParams().id}`)
  const dialog = useRef()
  const [link, setLink] = useState()
  if (!note) return <p>Loading</p>
  const makeLink = () => setLink(BUILD === 'broken' ? note.owner.name : note.id)
  return (
    <article>
      <h1>{note.title}</h1>
      <Link to="/notes">All notes</Link>
      <button onClick={() => (dialog.current.showModal(), BUILD === 'broken' && sharers.push(setLink))}>Share</button>
      <dialog ref={dialog} aria-label="Share">
        <button onClick={makeLink}>Make a link</button> {link}
      </dialog>
    </article>
  )
}

const signedIn = (Screen) => () => (localStorage.getItem('accessToken') ? <Screen /> : <Navigate to="/" />)

const app = (
  <BrowserRouter>
    <Routes>
      <Route path="/" element={<Login />} />
      <Route path="/notes" Component={signedIn(Notes)} />
      <Route path="/notes/:id" Component={signedIn(Note)} />
      <Route path="/widgets" element={<Widgets backend={backend} />} />
    </Routes>
  </BrowserRouter>
)

createRoot(document.getElementById('root')).render(
  BUILD === 'fixed' ? <main style={{ margin: '200px 0 0 300px', fontSize: 24 }}>{app}</main> : app,
)
