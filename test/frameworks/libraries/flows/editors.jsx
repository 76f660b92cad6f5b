import { defaultKeymap, history, historyKeymap } from '@codemirror/commands'
import { EditorView, keymap } from '@codemirror/view'
import { createEmptyHistoryState, registerHistory } from '@lexical/history'
import { registerRichText } from '@lexical/rich-text'
import { Editor } from '@tiptap/core'
import StarterKit from '@tiptap/starter-kit'
import { $createParagraphNode, $getRoot, createEditor, FORMAT_TEXT_COMMAND } from 'lexical'
import { useState } from 'react'
import { api, failIf, Finish, useLog, useMount } from './bug.jsx'

const DRAFT = { role: 'textbox', 'aria-label': 'Draft' }
const Draft = (props) => <div contentEditable style={{ minHeight: 60 }} {...DRAFT} {...props} />
const Bold = ({ onClick }) => (
  <button onMouseDown={(event) => event.preventDefault()} onClick={onClick}>
    Bold
  </button>
)

export function OwnModel() {
  const [model, setModel] = useState('')
  const box = useMount((element) =>
    element.addEventListener('beforeinput', (event) => {
      event.preventDefault()
      element.textContent += event.data ?? ''
      getSelection().collapse(element, 1)
      setModel(element.textContent)
    }),
  )
  return (
    <>
      <Draft ref={box} />
      <Finish got={model} wanted="hello" />
    </>
  )
}

export function ContentEditable() {
  const [html, setHtml] = useState('')
  return (
    <>
      <Bold onClick={() => document.execCommand('bold')} />
      <Draft onInput={({ target }) => setHtml(target.innerHTML.replaceAll('&nbsp;', ' '))} />
      <Finish got={html} wanted="<b>one</b> <i>two</i><div><i>three</i></div>" />
    </>
  )
}

export function Tiptap() {
  const [[editor, html], setState] = useState([])
  const box = useMount((element) => {
    const onTransaction = ({ editor: its }) => setState([its, its.getHTML()])
    return new Editor({ element, extensions: [StarterKit], editorProps: { attributes: DRAFT }, onTransaction })
  })
  return (
    <>
      <Bold onClick={() => editor.chain().focus().toggleBold().run()} />
      <div ref={box} />
      <Finish got={html} wanted="<p><strong>one</strong> <em>two</em></p><p><em>three</em></p>" />
    </>
  )
}

export function Lexical() {
  const [editor] = useState(() => createEditor({ onError: reportError }))
  const [runs, setRuns] = useState()
  const box = useMount((element) => {
    editor.setRootElement(element)
    registerRichText(editor)
    registerHistory(editor, createEmptyHistoryState(), 300)
    editor.update(() => $getRoot().append($createParagraphNode()))
    const describe = (node) => `${node.getTextContent()}:${node.getFormat()}`
    editor.registerUpdateListener(() => setRuns(editor.read(() => $getRoot().getAllTextNodes().map(describe))))
  })
  return (
    <>
      <Bold onClick={() => editor.dispatchCommand(FORMAT_TEXT_COMMAND, 'bold')} />
      <Draft ref={box} />
      <Finish got={runs} wanted="one:1, :0,two:2,three:2" />
    </>
  )
}

export function CodeMirror() {
  const [text, setText] = useState('')
  const box = useMount((parent) => {
    const extensions = [
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of(DRAFT),
      EditorView.updateListener.of(({ state }) => setText(state.doc.toString())),
    ]
    return new EditorView({ parent, extensions })
  })
  return (
    <>
      <div ref={box} />
      <Finish got={JSON.stringify(text)} wanted={JSON.stringify('let b\nvar a')} />
    </>
  )
}

export const Typo = () => <input aria-label="Amount" onChange={({ target }) => failIf(target.value === '1,')} />

/** The answer to the shorter query is the slower. */
export function SearchRace() {
  const [found, setFound] = useLog()
  const search = ({ target }) => api(`search?q=${target.value}`).then(setFound)
  return (
    <>
      <input aria-label="Search" onChange={search} />
      <Finish got={found} wanted="ab,a" />
    </>
  )
}

export function Composed() {
  const [log, add] = useLog()
  return (
    <>
      <input aria-label="Name" onCompositionEnd={({ data }) => add(data)} />
      <Finish got={log} wanted="한" />
    </>
  )
}

export function RareKey() {
  const [log, add] = useLog()
  return (
    <>
      <input aria-label="Name" onKeyDown={({ key }) => add(key)} />
      <Finish got={log} wanted="HangulMode,é" />
    </>
  )
}
