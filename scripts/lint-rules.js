// The project's own rules for oxlint, which .oxlintrc.json loads.

/** ESLint's rules refuse an assignment only in a return, a condition or another assignment. This one refuses it as any value. */
const noAssignmentAsValue = {
  create: (context) => ({
    AssignmentExpression(node) {
      const { parent } = node
      const isStatement =
        parent.type === 'ExpressionStatement' || (parent.type === 'ForStatement' && parent.test !== node)
      if (!isStatement) context.report({ node, message: 'Make this assignment a statement of its own.' })
    },
  }),
}

export default { meta: { name: 'navscope' }, rules: { 'no-assignment-as-value': noAssignmentAsValue } }
