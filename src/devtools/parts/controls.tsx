import type { ComponentProps, ReactNode } from 'react'
import { Icon, type IconName } from './icon.tsx'

interface ToolProps extends ComponentProps<'button'> {
  icon: IconName
  label: string
  /** Shows the label beside the icon. */
  isLabelled?: boolean
}

/** A button of a toolbar. */
export function Tool({ icon, label, isLabelled, ...button }: ToolProps) {
  return (
    <button type="button" className="tool" title={isLabelled ? undefined : label} aria-label={label} {...button}>
      <Icon name={icon} />
      {isLabelled && label}
    </button>
  )
}

export function TextFilter({ label, ...input }: { label: string } & ComponentProps<'input'>) {
  return <input className="filter" type="search" spellCheck={false} placeholder={label} aria-label={label} {...input} />
}

interface ChipsProps<Value> {
  label: string
  options: readonly (readonly [Value, string])[]
  value: Value
  onChange: (value: Value) => void
}

/** A single choice among a few options, like the request type filter in the Network panel. */
export function Chips<Value extends string>({ label, options, value, onChange }: ChipsProps<Value>) {
  return (
    <div className="chips" role="group" aria-label={label}>
      {options.map(([option, text]) => (
        <button key={option} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {text}
        </button>
      ))}
    </div>
  )
}

/** Opens the browser's file chooser. */
export function chooseFile(onFile: (file: File) => void): void {
  const input = Object.assign(document.createElement('input'), { type: 'file' })
  input.onchange = () => input.files?.[0] && onFile(input.files[0])
  input.click()
}

export function Link({ children, ...button }: ComponentProps<'button'>) {
  return (
    <button type="button" className="link" {...button}>
      {children}
    </button>
  )
}

/** A bar across a pane that shows a status message. */
export function Banner({ tone, children }: { tone: 'info' | 'good' | 'warning' | 'error'; children: ReactNode }) {
  const icon = ({ info: undefined, good: 'check', warning: 'warning', error: 'error' } as const)[tone]
  return (
    <div className={`banner ${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      {icon && <Icon name={icon} />}
      {children}
    </div>
  )
}

export function Empty({ title, children }: { title: string; children?: ReactNode }) {
  return (
    <div className="empty">
      <h2>{title}</h2>
      {children}
    </div>
  )
}
