// A small app of its own, with its own navigator, which the shop embeds in one screen.
import { createNavigator, screen, stack, typed } from 'navscope'
import type { Product } from '../products.ts'

export const shapes = screen('shapes')
export const glazes = screen('glazes', { params: typed<Pick<Product, 'shape'>>() })
export const sizes = screen('sizes', { as: 'drawer' })
export const preview = screen('preview', { params: typed<Pick<Product, 'shape' | 'glaze'>>() })
export const designer = stack('designer', { root: shapes, routes: [glazes, preview, sizes] })

export const createDesigner = () => createNavigator(designer)
