import { useCoordinator } from 'navscope/react'
import { useSyncExternalStore } from 'react'
import { linesOf } from './basket.ts'
import { session } from './routes.ts'

export function useSession() {
  const { subscribe, read } = useCoordinator().get(session)
  const state = useSyncExternalStore(subscribe, read)
  return { ...state, lines: linesOf(state) }
}
