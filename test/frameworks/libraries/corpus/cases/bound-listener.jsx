// After https://github.com/fraserxu/react-dropdown/issues/19: `bind` makes a new function, so nothing is removed.
import { Component } from 'react'
import { makeRows } from './rows.js'

class Choices extends Component {
  state = { rows: makeRows(1000) }

  clear() {
    this.setState({ rows: this.state.rows })
  }

  componentDidMount() {
    this.bound = this.clear.bind(this)
    document.addEventListener('dblclick', this.bound) // LEAK
  }

  componentWillUnmount() {
    document.removeEventListener('dblclick', this.props.bindsOnce ? this.bound : this.clear.bind(this))
  }

  render() {
    return <p>{this.state.rows.length} choices</p>
  }
}

export const Leaky = () => <Choices />
export const Fixed = () => <Choices bindsOnce />
