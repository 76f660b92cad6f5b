import { useState } from 'react'
import { describeRequest, type ServerAnswer } from '../../recording/whole/parts.ts'
import { counted } from '../parts/wording.tsx'

const MAX_SHOWN = 20_000

export const cut = (text = '') =>
  text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}… (${counted(text.length, 'character')})` : text

/** A request on one line, which opens to show what was sent and what came back. */
export function AnswerDetails({ answer }: { answer: ServerAnswer }) {
  const { status = 0, failure, requestBody, base64, messages } = answer
  const lines = messages?.map(({ isSent, body: text = 'Bytes.' }) => `${isSent ? 'Sent' : 'Got'}: ${text}`)
  const body = lines?.join('\n') ?? answer.body
  const hasFailed = status >= 400 || failure === 'failed' || failure === 'timeout'
  const [isOpen, setOpen] = useState(false)
  return (
    <details className="answer" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        {describeRequest(answer)}{' '}
        <span className={hasFailed ? 'failure' : 'quiet'}>
          {failure === 'omitted' ? 'not in the file' : (failure ?? answer.status)}
        </span>
      </summary>
      {isOpen && requestBody && <pre>Sent: {cut(requestBody)}</pre>}
      {isOpen && <pre>{base64 ? 'A file, such as an image.' : cut(body) || 'Nothing.'}</pre>}
    </details>
  )
}
