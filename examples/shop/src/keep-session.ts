import type { Session, SessionState } from './session.ts'

const KEY = 'kiln:session:1'

/** Carries the session over a reload. */
export function keepSession(session: Session): void {
  try {
    session.update(JSON.parse(sessionStorage.getItem(KEY) ?? '{}') as Partial<SessionState>)
    session.subscribe(() => sessionStorage.setItem(KEY, JSON.stringify(session.read())))
  } catch {
    // Where storage is forbidden, a reload signs out.
  }
}
