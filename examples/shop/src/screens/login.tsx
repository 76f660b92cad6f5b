import { useCoordinator, useTitle } from 'navscope/react'
import { useState } from 'react'
import { Pot } from '../parts/pot.tsx'
import { products } from '../products.ts'
import { signedIn } from '../routes.ts'
import { GUEST } from '../session.ts'

export function Login() {
  const self = useCoordinator()
  const [email, setEmail] = useState(GUEST)
  useTitle('Welcome')
  return (
    <div className="login">
      <div className="shelf">
        {products.slice(0, 6).map((item) => (
          <Pot key={item.id} product={item} />
        ))}
      </div>
      <form
        className="form"
        onSubmit={(event) => {
          event.preventDefault()
          self.send(signedIn, { email })
        }}
      >
        <h1>Kiln</h1>
        <p className="muted">Stoneware for every day, thrown and glazed in small batches.</p>
        <label>
          Email
          <input type="email" required value={email} onChange={(event) => setEmail(event.target.value)} />
        </label>
        <button className="button primary">Sign in</button>
        <small className="muted">This is the Navscope example. Any address will do, and nothing leaves the page.</small>
      </form>
    </div>
  )
}
