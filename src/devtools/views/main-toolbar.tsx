import type { AgentClient } from '../../bridge/connection.ts'
import type { Panel } from '../model/panel.ts'
import { chooseFile, Tool } from '../parts/controls.tsx'
import { ExportMenu } from './recording/export-menu.tsx'

function nameOf({ info }: AgentClient): string {
  return `${info.name}${info.ordinal ? ` (${info.ordinal + 1})` : ''} · ${info.page}${info.frame ? ' (iframe)' : ''}`
}

export function MainToolbar({ panel }: { panel: Panel }) {
  const { follower, leaks } = panel
  const { agent, page } = follower
  const { agents } = follower.connection
  return (
    <div className="toolbar main-toolbar wrapping">
      {page && (
        <>
          <Tool icon="clear" label="Clear the log" onClick={() => panel.clearLog()} />
          <label className="check">
            <input
              type="checkbox"
              checked={follower.keepsLog}
              onChange={({ target }) => follower.keepLog(target.checked)}
            />
            Preserve log
          </label>
          <hr />
          <Tool
            icon="leak"
            label="Check for leaks"
            isLabelled
            disabled={!agent || !!leaks.work}
            onClick={() => panel.checkLeaks()}
          />
          <hr />
        </>
      )}
      <Tool
        icon="import"
        label="Import a recording"
        onClick={() => chooseFile((file) => panel.attempt(() => panel.importFile(file)))}
      />
      <ExportMenu panel={panel} />
      <span className="spacer" />
      {panel.isAttaching && (
        <Tool icon="stop" label="Stop inspecting" isLabelled onClick={() => panel.setAttaching(false)} />
      )}
      {agents.length > 0 && (
        <select
          aria-label="Navigator"
          value={agent?.info.id ?? ''}
          onChange={({ target }) => follower.choose(agents.find(({ info }) => info.id === target.value)!)}
        >
          {!agent && <option value="">Choose a navigator</option>}
          {agents.map((one) => (
            <option key={one.info.id} value={one.info.id}>
              {nameOf(one)}
            </option>
          ))}
        </select>
      )}
    </div>
  )
}
