// After https://github.com/mobxjs/mobx/issues/1314: a component's reaction is never disposed.
import { observable, reaction } from 'mobx'
import { Component } from 'react'
import { makeRows } from './rows.js'

const job = observable({ isDone: false })
const isDone = () => job.isDone

class Progress extends Component {
  state = { rows: makeRows(1000) }

  componentDidMount() {
    this.dispose = reaction(isDone, () => this.clear()) // LEAK
  }

  clear() {
    this.setState({ rows: [] })
  }

  componentWillUnmount() {
    if (this.props.disposes) this.dispose()
  }

  render() {
    return <p>{this.state.rows.length} to go</p>
  }
}

export const Leaky = () => <Progress />
export const Fixed = () => <Progress disposes />
