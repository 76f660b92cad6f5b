import { createApp, h } from 'vue'
import { createRouter, createWebHistory, RouterLink, RouterView } from 'vue-router'
import { isFixed } from './twin.js'

const screen = (title, ...children) => h('main', { 'data-title': title }, children)

const Benefits = {
  mounted() {
    this.$router[isFixed ? 'replace' : 'push']('/benefits/all')
  },
  render: () => screen('benefits'),
}

const router = createRouter({
  history: createWebHistory(),
  routes: [
    {
      path: '/',
      component: {
        render: () =>
          screen(
            'home',
            h(RouterLink, { to: '/benefits' }, () => 'benefits'),
          ),
      },
    },
    { path: '/benefits', component: Benefits },
    { path: '/benefits/all', component: { render: () => screen('all') } },
  ],
})

export const mount = (root) => createApp(RouterView).use(router).mount(root)
