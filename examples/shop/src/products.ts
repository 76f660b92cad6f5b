export type Shape = 'mug' | 'bowl' | 'vase' | 'jug' | 'teapot' | 'planter'

export interface Product {
  readonly id: string
  readonly name: string
  readonly price: number
  readonly shape: Shape
  readonly glaze: string
  readonly blurb: string
}

const rows: [id: string, name: string, price: number, shape: Shape, glaze: string, blurb: string][] = [
  ['42', 'Harbour teapot', 68, 'teapot', '#35707e', 'Holds four cups and pours without a drip.'],
  ['7', 'Morning mug', 24, 'mug', '#c8623a', 'A wide handle, and a thick wall that keeps coffee hot.'],
  ['12', 'Meadow vase', 54, 'vase', '#74895a', 'A narrow neck, so that three stems are enough.'],
  ['15', 'Noodle bowl', 32, 'bowl', '#3f5288', 'Deep enough for broth, with a foot that stays cool.'],
  ['21', 'Honey jug', 46, 'jug', '#d29a32', 'One litre, for water on the table or flowers beside it.'],
  ['23', 'Sill planter', 38, 'planter', '#b5696c', 'Drains into its own saucer, and fits a narrow ledge.'],
  ['28', 'Slate mug', 24, 'mug', '#56606b', 'The morning mug, in a glaze like wet stone.'],
  ['31', 'Ember vase', 58, 'vase', '#a8441f', 'Fired nearest the flame, so no two are the same red.'],
  ['35', 'Salad bowl', 62, 'bowl', '#5f9483', 'Serves six, and is light enough to pass with one hand.'],
  ['44', 'Plum teapot', 72, 'teapot', '#71466b', 'With a fine strainer built into the spout.'],
  ['50', 'Tide jug', 46, 'jug', '#5585ad', 'Dipped twice, which leaves a line like the shore.'],
  ['53', 'Moss planter', 38, 'planter', '#5b7248', 'Unglazed inside, so that roots can breathe.'],
]

export const products: readonly Product[] = rows.map(([id, name, price, shape, glaze, blurb]) => ({
  id,
  name,
  price,
  shape,
  glaze,
  blurb,
}))

export const findProduct = (id: string) => products.find((product) => product.id === id)

export const money = (amount: number) => `$${amount.toFixed(Number.isInteger(amount) ? 0 : 2)}`
