import { useCoordinator, useTitle } from 'navscope/react'
import { useState } from 'react'
import { Pot } from '../parts/pot.tsx'
import { products } from '../products.ts'
import { signedIn } from '../routes.ts'
import { askServer } from '../server.ts'
import { GUEST } from '../session.ts'

const EXAMPLE_PASSWORD = 'fired-at-1280'

export function Login() {
  const self = useCoordinator()
  const [email, setEmail] = useState(GUEST)
  const [password, setPassword] = useState(EXAMPLE_PASSWORD)
  const [refusal, setRefusal] = useState<string>()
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
          askServer<{ email: string }>('POST', '/session', { email, password }).then(
            (account) => self.send(signedIn, account),
            (error: Error) => setRefusal(error.message),
          )
        }}
      >
        <h1>Kiln</h1>
        <p className="muted">Stoneware for every day, thrown and glazed in small batches.</p>
        <label>
          Email
          <input type="email" required value={email} onChange={(event) => setEmail(event.target.value)} />
        </label>
        <label>
          Password
          <input type="password" required value={password} onChange={(event) => setPassword(event.target.value)} />
        </label>
        {refusal && (
          <p className="warning" role="alert">
            {refusal}
          </p>
        )}
        <button className="button primary">Sign in</button>
        <small className="muted">
          This is the Navscope example. Any address will do, with the password that is filled in.
        </small>
      </form>
    </div>
  )
}
