export const articles = [
  {
    slug: 'care',
    title: 'Caring for stoneware',
    text: [
      'Everything we make can go in the dishwasher and the microwave. Washing by hand keeps a matt glaze even for longer.',
      'Stoneware dislikes sudden change. Let a dish from the fridge warm up before it goes in the oven.',
    ],
  },
  {
    slug: 'delivery',
    title: 'Delivery',
    text: [
      'Orders leave the studio within two working days, packed in paper and card. Delivery is free.',
      'If a piece arrives broken, tell us and we will send another.',
    ],
  },
  {
    slug: 'returns',
    title: 'Returns',
    text: ['You have thirty days to change your mind. Use the box that it came in, and the label inside the lid.'],
  },
  {
    slug: 'glazes',
    title: 'About our glazes',
    text: ['We mix each glaze in small batches, free of lead and cadmium. Colour varies a little with every firing.'],
  },
]
