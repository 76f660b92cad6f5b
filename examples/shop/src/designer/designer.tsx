import type { Navigator } from 'navscope'
import {
  Dialog,
  NavigationBar,
  NavigationView,
  NodeView,
  useChildren,
  useCoordinator,
  useNavigationState,
  view,
  type ModalProps,
  type ViewProps,
} from 'navscope/react'
import { Pot } from '../parts/pot.tsx'
import { designer, glazes, preview, shapes, sizes } from './routes.ts'

const SHAPES = ['mug', 'bowl', 'vase', 'jug'] as const
const GLAZES = { Harbour: '#35707e', Ember: '#a8441f', Meadow: '#74895a', Plum: '#71466b' }
const SIZES = { Mug: '350 ml', Bowl: '18 cm across', Vase: '22 cm tall', Jug: '1 litre' }

/** Replaces the stack's own host: every screen of it is a column. */
function Columns() {
  return (
    <div className="columns">
      {useChildren().map(({ id }) => (
        <NodeView key={id} id={id} />
      ))}
    </div>
  )
}

/** The params of the screen at a depth of the stack, if it is that deep. */
const useChoice = (depth: number) => useNavigationState(({ root }) => root.children[depth]?.params)

function Shapes() {
  const self = useCoordinator()
  const chosen = useChoice(1)?.shape
  return SHAPES.map((shape) => (
    <button
      key={shape}
      className="choice"
      aria-pressed={shape === chosen}
      onClick={() => self.setStack([shapes, glazes({ shape })])}
    >
      {shape}
    </button>
  ))
}

function Glazes({ params: { shape } }: ViewProps<typeof glazes>) {
  const self = useCoordinator()
  const chosen = useChoice(2)?.glaze
  return Object.entries(GLAZES).map(([name, glaze]) => (
    <button
      key={name}
      className="choice"
      aria-pressed={glaze === chosen}
      onClick={() => self.setStack([shapes, glazes({ shape }), preview({ shape, glaze })])}
    >
      {name}
    </button>
  ))
}

function Preview({ params }: ViewProps<typeof preview>) {
  const self = useCoordinator()
  return (
    <>
      <Pot product={params} />
      <button className="choice" onClick={() => self.present(sizes)}>
        Sizes
      </button>
    </>
  )
}

function Sizes() {
  return (
    <>
      <NavigationBar title="Sizes" />
      <dl>
        {Object.entries(SIZES).map(([shape, size]) => (
          <div key={shape} className="row">
            <dt className="muted">{shape}</dt>
            <dd>{size}</dd>
          </div>
        ))}
      </dl>
    </>
  )
}

const views = [
  view(designer, Columns, { transition: 'none' }),
  view(shapes, Shapes),
  view(glazes, Glazes),
  view(preview, Preview),
  view(sizes, Sizes),
]

/** A kind of modal of the app's own, whose host wraps the default one. */
const modals = { drawer: (props: ModalProps) => <Dialog {...props} className="drawer" /> }

export function Designer({ navigator }: { navigator: Navigator }) {
  return (
    <div className="designer">
      <NavigationView navigator={navigator} views={views} modals={modals} documentTitle={false} />
    </div>
  )
}
