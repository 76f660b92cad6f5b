// After https://github.com/TheGreenPig/Apate/issues/1: an object URL is never revoked.
import { useEffect, useRef } from 'react'

function Export({ revokes }) {
  const link = useRef()
  useEffect(() => {
    const url = URL.createObjectURL(new Blob(['a,b\n'.repeat(50_000)])) // LEAK
    link.current.href = url
    if (revokes) return () => URL.revokeObjectURL(url)
  }, [revokes])
  return (
    <a ref={link} download="rows.csv">
      Download
    </a>
  )
}

export const Leaky = () => <Export />
export const Fixed = () => <Export revokes />
