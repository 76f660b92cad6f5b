// After https://github.com/openhab/openhab-webui/pull/4444: a chart that is never disposed.
import { init } from 'echarts'
import { useEffect, useRef } from 'react'
import { makeRows } from './rows.js'

function Trend({ disposes }) {
  const box = useRef()
  useEffect(() => {
    const chart = init(box.current) // LEAK
    const series = [{ type: 'line', data: makeRows(200).map((row) => [row.id, row.value]) }]
    chart.setOption({ animation: false, xAxis: {}, yAxis: {}, series })
    if (disposes) return () => chart.dispose()
  }, [disposes])
  return <div ref={box} style={{ width: 400, height: 200 }} />
}

export const Leaky = () => <Trend />
export const Fixed = () => <Trend disposes />
