import type { Product } from './products.ts'

interface Article {
  readonly slug: string
  readonly title: string
  readonly picture: Pick<Product, 'shape' | 'glaze'>
  readonly text: readonly string[]
}

export const articles: readonly Article[] = [
  {
    slug: 'care',
    title: 'Caring for stoneware',
    picture: { shape: 'bowl', glaze: '#5f9483' },
    text: [
      'Everything we make can go in the dishwasher and the microwave. Washing by hand keeps a matt glaze even for longer.',
      'Stoneware dislikes sudden change. Let a dish from the fridge warm up before it goes in the oven.',
    ],
  },
  {
    slug: 'delivery',
    title: 'Delivery',
    picture: { shape: 'jug', glaze: '#d29a32' },
    text: [
      'Orders leave the studio within two working days, packed in paper and card. Delivery is free.',
      'If a piece arrives broken, tell us and we will send another.',
    ],
  },
  {
    slug: 'returns',
    title: 'Returns',
    picture: { shape: 'mug', glaze: '#c8623a' },
    text: ['You have thirty days to change your mind. Use the box that it came in, and the label inside the lid.'],
  },
  {
    slug: 'glazes',
    title: 'About our glazes',
    picture: { shape: 'vase', glaze: '#71466b' },
    text: ['We mix each glaze in small batches, free of lead and cadmium. Colour varies a little with every firing.'],
  },
]
