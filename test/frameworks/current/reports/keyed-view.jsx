import { createApp, h, ref } from 'vue'
import { createRouter, createWebHistory, RouterLink, RouterView } from 'vue-router'
import { isFixed } from './twin.js'

const screen = (title, ...children) => h('main', { 'data-title': title }, children)

const SidebarLayout = {
  setup() {
    const isOpen = ref(true)
    return () => [
      h(
        'nav',
        { hidden: !isOpen.value },
        h(RouterLink, { to: '/tasks' }, () => 'tasks'),
      ),
      h(RouterView),
    ]
  },
}

const App = {
  render() {
    return h(RouterView, { key: isFixed ? 'all' : this.$route.path })
  },
}

const router = createRouter({
  history: createWebHistory(),
  routes: [
    {
      path: '/',
      component: SidebarLayout,
      children: [
        { path: '', component: { render: () => screen('home') } },
        { path: 'tasks', component: { render: () => screen('tasks') } },
      ],
    },
  ],
})

export const mount = (root) => createApp(App).use(router).mount(root)
