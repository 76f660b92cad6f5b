import { useMemo, useState } from 'react'
import { contentsOf } from '../../../recording/whole/contents.ts'
import { describeRequest, type ServerAnswer } from '../../../recording/whole/parts.ts'
import { isStruckKey, secretLabels } from '../../../recording/secrets/labels.ts'
import { strikeOut, withStrikes, type Strike } from '../../../recording/secrets/strike.ts'
import type { Recording } from '../../../recording/format.ts'
import { messageOf } from '../../../core/commands/rejection.ts'
import { Banner, Link } from '../../parts/controls.tsx'
import { counted } from '../../parts/wording.tsx'
import { AnswerDetails, cut } from '../../viewer/answer-details.tsx'
import { describePicture, PicturesReview } from './pictures-review.tsx'

const MAX_ROWS = 500

function showOnce(dialog: HTMLDialogElement | null): void {
  if (!dialog?.open) dialog?.showModal()
}

function Values({
  title,
  items,
  onStrike,
}: {
  title: string
  items: { name: string; value: string }[]
  onStrike: (value: string) => void
}) {
  if (items.length === 0) return null
  return (
    <section aria-label={title}>
      <h3>{title}</h3>
      {items.slice(0, MAX_ROWS).map(({ name, value }, index) => (
        <div key={index} className="held">
          <details>
            <summary>
              <span className="quiet">{name}</span> {value.slice(0, 200)}
            </summary>
            <pre>{cut(value)}</pre>
          </details>
          {value && !value.includes('[redacted:') && <Link onClick={() => onStrike(value)}>Strike out</Link>}
        </div>
      ))}
      {items.length > MAX_ROWS && (
        <p className="quiet">And {items.length - MAX_ROWS} more, which navscope print lists.</p>
      )}
    </section>
  )
}

function AnswerRow({ answer, onStrike }: { answer: ServerAnswer; onStrike: () => void }) {
  return (
    <div className="held">
      <AnswerDetails answer={answer} />
      {(answer.failure !== 'omitted' || answer.requestBody) && <Link onClick={onStrike}>Strike out</Link>}
    </div>
  )
}

function Files({
  files,
  onStrike,
}: {
  files: ReturnType<typeof contentsOf>['files']
  onStrike: (strike: Strike) => void
}) {
  if (files.length === 0) return null
  return (
    <section aria-label="Your files">
      <h3>Your files</h3>
      {files.slice(0, MAX_ROWS).map(({ index, name, body, base64 }, at) => (
        <div key={at} className="held">
          <details>
            <summary>
              <span className="quiet">Step {index + 1}</span> {name}{' '}
              {(body ?? base64) === undefined && <span className="quiet">not in the file</span>}
            </summary>
            <pre>
              {base64 ? 'All of it is in the file. It is no text, and is not shown here.' : cut(body) || 'Nothing.'}
            </pre>
          </details>
          {(body ?? base64) !== undefined && <Link onClick={() => onStrike({ filesOf: index })}>Strike out</Link>}
        </div>
      ))}
    </section>
  )
}

function describeStrike(strike: Strike, recording: Recording): string {
  if (typeof strike === 'string') return strike
  const { pictures } = contentsOf(recording)
  if (typeof strike !== 'number' && 'pictures' in strike) {
    const struck = pictures.find(({ picture }) => strike.pictures.every((time) => time === picture.time))
    return struck ? describePicture(struck) : 'All pictures'
  }
  const subject =
    typeof strike === 'number'
      ? describeRequest(recording.answers![strike]!)
      : `The files of step ${strike.filesOf + 1}`
  return pictures.length > 0 ? `${subject}, and the pictures from then on` : subject
}

interface ReviewProps {
  recording: Recording
  onSave: (struck: Recording, strikes: Strike[]) => void
  onClose: () => void
}

/**
 * Shows a tester what a recording contains before it is exported, and lets the tester strike things out. The recording
 * changes only when the tester saves.
 */
export function ExportReview({ recording: given, onSave, onClose }: ReviewProps) {
  const [{ recording, strikes }, setStruck] = useState({ recording: given, strikes: [] as Strike[] })
  const { typed, files, notes, values, stored, answers, pictures, secrets, gaps } = useMemo(
    () => contentsOf(recording),
    [recording],
  )
  const found = useMemo(
    () => secrets.filter((key) => !isStruckKey(key)).map(secretLabels(recording)),
    [secrets, recording],
  )
  const [problem, setProblem] = useState<string>()
  function onStrike(strike: Strike): void {
    try {
      setStruck({ recording: strikeOut(recording, strike), strikes: [...strikes, strike] })
      setProblem(undefined)
    } catch (error) {
      setProblem(messageOf(error))
    }
  }
  function undo(index: number): void {
    const rest = strikes.toSpliced(index, 1)
    setStruck({ recording: withStrikes(given, rest), strikes: rest })
  }
  return (
    <dialog
      className="review"
      aria-labelledby="review-title"
      ref={showOnce}
      onClose={onClose}
      onKeyDown={(event) => event.stopPropagation()}
    >
      <h2 id="review-title">What this file holds</h2>
      <form
        onSubmit={(event) => {
          event.preventDefault()
          onStrike(new FormData(event.currentTarget).get('text') as string)
          event.currentTarget.reset()
        }}
      >
        <input
          name="text"
          required
          autoComplete="off"
          aria-label="Text to strike out"
          placeholder="A name or an address, to take out everywhere"
        />
        <button className="button">Strike out everywhere</button>
      </form>
      {problem && <Banner tone="warning">{problem}</Banner>}
      {strikes.length > 0 && (
        <section className="struck" aria-label="Struck out">
          <h3>Struck out</h3>
          {strikes.map((strike, index) => (
            <div key={index} className="held">
              <s className="grow">{describeStrike(strike, given)}</s>
              <Link onClick={() => undo(index)}>Undo</Link>
            </div>
          ))}
        </section>
      )}
      <div className="scroller" tabIndex={0}>
        <p>
          {counted(recording.steps.length, 'step')}.{' '}
          {found.length > 0 ? `Left out: ${found.join(', ')}.` : 'No secret was found.'}
        </p>
        <PicturesReview
          pictures={pictures}
          parts={recording.pictureParts}
          revision={strikes.length}
          onStrike={onStrike}
        />
        <Values title="What you typed" items={typed} onStrike={onStrike} />
        <Files files={files} onStrike={onStrike} />
        <Values title="Your notes" items={notes} onStrike={onStrike} />
        <Values title="In the app’s addresses" items={values} onStrike={onStrike} />
        <Values title="Stored in the browser" items={stored} onStrike={onStrike} />
        {answers.length > 0 && (
          <section aria-label="The server’s answers">
            <h3>The server’s answers</h3>
            {answers.slice(0, MAX_ROWS).map((answer, index) => (
              <AnswerRow key={index} answer={answer} onStrike={() => onStrike(index)} />
            ))}
            {answers.length > MAX_ROWS && (
              <p className="quiet">And {answers.length - MAX_ROWS} more, which navscope print lists.</p>
            )}
          </section>
        )}
        {gaps.length > 0 && <h3>Not recorded</h3>}
        {gaps.slice(0, MAX_ROWS).map(({ step, text }, index) => (
          <p key={index}>
            <span className="quiet">{step ? `Step ${step}` : 'At the start'}</span> {text}
          </p>
        ))}
      </div>
      <div className="actions">
        <button type="button" className="button" onClick={onClose}>
          Cancel
        </button>
        <button type="button" className="button primary" onClick={() => onSave(recording, strikes)}>
          Save the file
        </button>
      </div>
    </dialog>
  )
}
