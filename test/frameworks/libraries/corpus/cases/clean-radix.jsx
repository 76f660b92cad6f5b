import * as Dialog from '@radix-ui/react-dialog'
import * as Menu from '@radix-ui/react-dropdown-menu'

export const Clean = () => (
  <main>
    <Dialog.Root>
      <Dialog.Trigger id="open">Rename</Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Overlay />
        <Dialog.Content>
          <Dialog.Title>Rename</Dialog.Title>
          <Dialog.Description>A new name</Dialog.Description>
          <input aria-label="Name" />
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
    <Menu.Root>
      <Menu.Trigger>Sort</Menu.Trigger>
      <Menu.Portal>
        <Menu.Content>
          <Menu.Item>By name</Menu.Item>
        </Menu.Content>
      </Menu.Portal>
    </Menu.Root>
  </main>
)
