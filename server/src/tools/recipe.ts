/** How a tool is installed into the state directory. Every version in it is pinned. */
export type Recipe =
  /** `file` is the tool's path, from `node_modules`. The first package is the tool itself. */
  | { npm: Record<string, string>; file: string }
  /** `file` is a program in the environment's `bin`, or with `module` the folder of that installed package. */
  | { pip: Record<string, string>; file: string; module?: boolean }
  /** Such as `golang.org/x/tools/gopls`. */
  | { go: string; version: string };
