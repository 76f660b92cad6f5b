import { useEffect, useState, type KeyboardEvent } from 'react'
import type { AgentClient } from '../../bridge/connection.ts'
import { messageOf } from '../../core/commands/rejection.ts'
import { adviceOn } from '../model/prompt/command-fields.ts'
import { complete, parsePrompt } from '../model/prompt/command-line.ts'
import type { Panel } from '../model/panel.ts'
import { Icon } from '../parts/icon.tsx'

/**
 * While `line` is being typed, shows in the graph the tree that it would produce. Returns the reason if there is no
 * such tree.
 */
function usePreview(panel: Panel, agent: AgentClient, line: string): string | undefined {
  const [refusal, setRefusal] = useState<{ line: string; reason: string }>()
  const revision = panel.follower.page?.revision
  useEffect(() => {
    let isCurrent = true
    const ask = async () =>
      line.trim() && agent.info.canPreview
        ? agent.call('preview', { command: parsePrompt(line, agent.info.commands) })
        : {}
    void ask()
      .catch((error: unknown) => ({ reason: messageOf(error) }))
      .then((answer: { nodes?: Panel['choices']['preview']; reason?: string }) => {
        if (!isCurrent) return
        setRefusal(answer.reason === undefined ? undefined : { line, reason: answer.reason })
        if (answer.nodes || panel.choices.preview) panel.choose({ preview: answer.nodes })
      })
    return () => {
      isCurrent = false
    }
  }, [panel, agent, line, revision])
  useEffect(() => () => panel.choose({ preview: undefined }), [panel])
  return refusal?.line === line ? refusal.reason : undefined
}

function reveal(item: Element | null): void {
  item?.scrollIntoView({ block: 'nearest' })
}

/** An input line for commands and links, like the Console's prompt. */
export function CommandPrompt({ panel, agent }: { panel: Panel; agent: AgentClient }) {
  const [line, setLine] = useState('')
  const [isFocused, setFocused] = useState(false)
  const [isListing, setListing] = useState(false)
  /**
   * The completion that the user selected with the arrow keys. While none is selected, Enter sends the line as typed.
   */
  const [picked, setPicked] = useState<number>()
  const cursor = picked ?? 0
  const [sent, setSent] = useState<string[]>([])
  /** Set while an earlier line is shown: that line's index in `sent`, and the text that was typed before. */
  const [recalled, setRecalled] = useState<{ index: number; draft: string }>()
  const refusal = usePreview(panel, agent, isFocused ? line : '')
  const completions = isListing && isFocused ? complete(line, agent.info.commands, panel.follower.routes) : []

  function type(text: string, lists = true): void {
    setLine(text)
    setPicked(undefined)
    setRecalled(undefined)
    setListing(lists && !!text)
  }

  async function send(): Promise<void> {
    setSent([...sent.filter((old) => old !== line).slice(-50), line])
    const command = parsePrompt(line, agent.info.commands)
    await panel.dispatch({ command }).catch((error: unknown) => {
      throw new Error(messageOf(error) + adviceOn(command, agent.info.commands))
    })
    type('')
  }

  function recall(move: number): void {
    const { index: from, draft } = recalled ?? { index: sent.length, draft: line }
    const index = from + move
    if (index < 0 || index > sent.length) return
    type(sent[index] ?? draft, false)
    setRecalled({ index, draft })
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key } = event
    const move = key === 'ArrowDown' ? 1 : key === 'ArrowUp' ? -1 : 0
    const completion = completions[cursor]
    if (move && completion) setPicked((cursor + move + completions.length) % completions.length)
    else if (move) recall(move)
    else if (completion && (key === 'Tab' || (key === 'Enter' && picked !== undefined))) type(completion.line)
    else if (key === 'Enter' && line.trim()) panel.attempt(send)
    else if (key === 'Escape' && line) type(completion ? line : '', false)
    else if (key === ' ' && event.ctrlKey) setListing(true)
    else return
    event.preventDefault()
    event.stopPropagation()
  }

  return (
    <div className="prompt">
      <Icon name="prompt" />
      <input
        role="combobox"
        aria-label="Send a command"
        aria-expanded={completions.length > 0}
        aria-controls="completions"
        aria-activedescendant={completions.length ? `completion-${cursor}` : undefined}
        placeholder="Send a command, or try a /link"
        autoComplete="off"
        spellCheck={false}
        value={line}
        onChange={({ target }) => type(target.value)}
        onKeyDown={onKeyDown}
        onFocus={() => setFocused(true)}
        onBlur={() => setFocused(false)}
      />
      {refusal && !completions.length && (
        <span className="refusal" title={refusal}>
          {refusal}
        </span>
      )}
      <ul id="completions" role="listbox" aria-label="Completions" hidden={!completions.length}>
        {completions.map((completion, index) => (
          <li
            key={completion.line}
            id={`completion-${index}`}
            ref={index === cursor ? reveal : undefined}
            role="option"
            aria-selected={index === cursor}
            onMouseDown={(event) => {
              event.preventDefault()
              type(completion.line)
            }}
          >
            {completion.label} <span className="quiet">{completion.hint}</span>
          </li>
        ))}
      </ul>
    </div>
  )
}
