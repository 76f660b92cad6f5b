// After https://github.com/singhharsh1708/scrollcraft/issues/288: the cleanup cancels only the loop's first frame.
import Lenis from 'lenis'
import { useEffect } from 'react'

function Story({ followsId }) {
  useEffect(() => {
    const lenis = new Lenis()
    function advance(time) {
      lenis.raf(time)
      const next = requestAnimationFrame(advance)
      if (followsId) id = next
    }
    let id = requestAnimationFrame(advance) // LEAK
    return () => (cancelAnimationFrame(id), lenis.destroy())
  }, [followsId])
  return <p>Scroll down</p>
}

export const Leaky = () => <Story />
export const Fixed = () => <Story followsId />
