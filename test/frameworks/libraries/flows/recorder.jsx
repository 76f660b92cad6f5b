import { Finish, useLog } from './bug.jsx'

/** The screen on which Chrome's own Recorder made flows/chrome-recorder.json. */
export function Order() {
  const [log, add] = useLog()
  const rate = ({ nativeEvent }) => add(`rated ${Math.floor(nativeEvent.offsetX / 100)}`)
  return (
    <>
      <label>
        Name <input onBlur={({ target }) => add(target.value)} />
      </label>
      <select aria-label="Size" onChange={({ target }) => add(target.value)}>
        <option>Small</option>
        <option value="l">Large</option>
      </select>
      <label>
        <input type="checkbox" onChange={({ target }) => add(target.checked)} /> Gift
      </label>
      <div aria-label="Rating" role="group">
        <div id="stars" style={{ width: 500, height: 30 }} onClick={rate} />
      </div>
      <button
        onClick={({ shiftKey }) => add(shiftKey ? 'all' : 'one')}
        onAuxClick={({ button }) => add(`button ${button}`)}
      >
        <span>Select the rows of the table</span>
      </button>
      <Finish got={log} wanted="Ann,l,true,rated 4,all,button 1" />
    </>
  )
}
