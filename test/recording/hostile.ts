/** Text that would be code or markup in a script, in Markdown, in Mermaid or in a terminal, if it were let out. */
export const HOSTILE =
  '"\'`${process.exit(9)}``*/ </script><img src=x> [a](javascript:b) @everyone #12 \\ %%{init}%% "] --> x[\u2028\n' +
  '// @vitest-environment nowhere\n\u001b[2J\u202e import.meta.env direction TB'
