import { useForm, useWatch } from 'react-hook-form'

export function Clean() {
  const { register, control } = useForm({ defaultValues: { name: 'Tea' } })
  const name = useWatch({ control, name: 'name' })
  return (
    <form>
      <input aria-label="Name" {...register('name', { required: true })} /> {name}
    </form>
  )
}
