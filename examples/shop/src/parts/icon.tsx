const PATHS = {
  shop: 'M3 9h18a9 9 0 0 1-5 8v2H8v-2a9 9 0 0 1-5-8zM9 5V3m6 2V3',
  cart: 'M5 8h14l1 12H4zm4 3V7a3 3 0 0 1 6 0v4',
  help: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM9.5 9.5a2.5 2.5 0 1 1 3.5 2.3c-.7.4-1 .9-1 1.7m0 3v.1',
  contact: 'M3 6h18v12H3zm0 1 9 6 9-6',
  account: 'M12 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8zM4 21a8 6 0 0 1 16 0',
  search: 'M11 4a7 7 0 1 0 0 14 7 7 0 0 0 0-14zm5 12 4 4',
  sort: 'M4 7h16M7 12h10m-7 5h4',
  link: 'm10 14 4-4m-3-3 1-1a4.2 4.2 0 0 1 6 6l-1 1m-4 4-1 1a4.2 4.2 0 0 1-6-6l1-1',
  bin: 'M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13m-8 4v5m4-5v5',
  check: 'm5 13 4 4L19 7',
  next: 'm9 6 6 6-6 6',
}

export function Icon({ name }: { name: keyof typeof PATHS }) {
  return (
    <svg className="icon" viewBox="0 0 24 24" aria-hidden>
      <path d={PATHS[name]} />
    </svg>
  )
}
