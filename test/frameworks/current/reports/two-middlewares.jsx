import { createApp, h } from 'vue'
import { createRouter, createWebHistory, RouterLink, RouterView } from 'vue-router'
import { isFixed } from './twin.js'

const screen = (title, ...children) => h('main', { 'data-title': title }, children)

const router = createRouter({
  history: createWebHistory(),
  routes: [
    {
      path: '/',
      component: {
        render: () =>
          screen(
            'home',
            h(RouterLink, { to: '/plans' }, () => 'plans'),
          ),
      },
    },
    { path: '/plans', component: { render: () => screen('plans') } },
    { path: '/trial', component: { render: () => screen('trial') } },
  ],
})

router.beforeEach(({ path }) => (path === '/plans' ? '/trial' : true))
router.beforeEach(({ path }) => (path === '/trial' && !isFixed ? '/plans' : true))

export const mount = (root) => createApp(RouterView).use(router).mount(root)
