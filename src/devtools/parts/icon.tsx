/** Outlines on a 16-pixel grid. */
const PATHS = {
  screen: 'M4.5 2.5h7v11h-7z M7 11.5h2',
  stack: 'M8 2.5l5.5 2.8L8 8.1 2.5 5.3z M2.5 8.2L8 11l5.5-2.8 M2.5 11L8 13.8 13.5 11',
  tabs: 'M2.5 3.5h11v9h-11z M2.5 9.5h11 M6.2 9.5v3 M9.8 9.5v3',
  switcher: 'M2.5 5.5h10 M10.5 3l2.5 2.5L10.5 8 M13.5 10.5h-10 M5.5 8L3 10.5 5.5 13',
  split: 'M2.5 3.5h11v9h-11z M6.5 3.5v9',
  unknown: 'M8 5.5a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5z',
  clear: 'M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11z M4.2 4.2l7.6 7.6',
  leak: 'M8 2.2c2.4 2.9 4 5 4 7.2a4 4 0 0 1-8 0c0-2.2 1.6-4.3 4-7.2z',
  fit: 'M2.5 6V2.5H6 M10 2.5h3.5V6 M13.5 10v3.5H10 M6 13.5H2.5V10',
  follow: 'M8 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8z M8 1.5V4 M8 12v2.5 M1.5 8H4 M12 8h2.5 M8 7.6v.8',
  close: 'M4 4l8 8 M12 4l-8 8',
  import: 'M8 10.5v-8 M5 5.5l3-3 3 3 M3 10.5v3h10v-3',
  export: 'M8 2.5v8 M5 7.5l3 3 3-3 M3 10.5v3h10v-3',
  play: 'M5 3.2v9.6L12.5 8z',
  pause: 'M5.5 3.5v9 M10.5 3.5v9',
  step: 'M4 3.5v9L10 8z M12.5 3.5v9',
  stop: 'M4 4h8v8H4z',
  record: 'M8 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8z',
  warning: 'M8 2.5l6 10.5H2z M8 6.5v3 M8 11.2v.2',
  error: 'M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11z M6 6l4 4 M10 6l-4 4',
  check: 'M3.5 8.5l3 3 6-7',
  prompt: 'M6 4l4 4-4 4',
}

export type IconName = keyof typeof PATHS

export function Icon({ name }: { name: IconName }) {
  return (
    <svg className={`icon icon-${name}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  )
}
