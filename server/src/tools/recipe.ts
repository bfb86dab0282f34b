import { z } from 'zod';

/** How a tool is installed into the state directory. Every version in it is pinned, but for a git ref. */
export type Recipe =
  /** `file` is the tool's path, from `node_modules`. The first package is the tool itself. */
  | { npm: Record<string, string>; file: string; scripts?: boolean }
  /** `file` is a program in the environment's `bin`, or with `module` the folder of that installed package. */
  | { pip: Record<string, string>; file: string; module?: boolean }
  /** Such as `golang.org/x/tools/gopls`. */
  | { go: string; version: string }
  /** `file` is from the top of the checkout, where `build` runs. */
  | { git: string; ref?: string; build?: string | string[]; file: string };

/** An id names a folder, and is typed in commands. */
export const TOOL_ID = /^[a-z\d][\w.-]{0,63}$/i;

// Nothing here may begin with a dash, or a program could take it for an option.
const matching = (pattern: RegExp, wanted: string): z.ZodString => z.string().regex(pattern, `expected ${wanted}`);

function packages(name: RegExp, version: RegExp): z.ZodType<Record<string, string>> {
  return z
    .record(z.string(), matching(version, 'an exact version, such as 1.2.3'))
    .refine((all) => Object.keys(all).length > 0, 'expected at least one package')
    .refine((all) => Object.keys(all).every((one) => name.test(one)), 'expected names of packages as keys');
}

const fields = z.strictObject({
  name: z.string().min(1).optional().describe('What messages call it.'),
  npm: packages(/^(@\w[\w.-]*\/)?\w[\w.-]*$/, /^\d+\.\d+\.\d+([-+][\w.+-]+)?$/)
    .optional()
    .describe('npm packages with their exact versions. The first is the tool itself.'),
  scripts: z.boolean().optional().describe("Run the npm packages' install scripts."),
  pip: packages(/^\w[\w.-]*(\[[\w,.-]+\])?$/, /^\d[\w.!+-]*$/)
    .optional()
    .describe('Python packages with their exact versions. The first is the tool itself.'),
  module: z.boolean().optional().describe('"file" is in the Python environment\'s site-packages, not in its bin.'),
  go: matching(/^\w[\w.~/-]*$/, 'the path of a Go package')
    .optional()
    .describe('The package for go install.'),
  version: matching(/^v\d+\.\d+\.\d+[\w.+-]*$/, 'an exact version, such as v1.2.3')
    .optional()
    .describe("The Go module's version."),
  git: matching(
    /^((https?|ssh|git|file):\/\/[^-\s]|\w[\w.@-]*:[^-:/]|\w[\w.@-]*:\/[^/]|\/)[^\r\n\0]*$/,
    'a git URL or an absolute path',
  )
    .optional()
    .describe('The repository to clone.'),
  ref: matching(/^(?!.*\.\.)\w[\w.+@/-]*$/, 'a branch, a tag or a commit')
    .optional()
    .describe("A branch, tag or commit. By default, the repository's HEAD."),
  build: z
    .union([z.string().min(1), z.array(z.string()).min(1)])
    .optional()
    .describe('Runs in the checkout: a line for the shell, or a program and its arguments.'),
  file: matching(/^(?![/\\]|\w:)(?!(.*[/\\])?\.\.([/\\]|$))[^\r\n\0]+$/, 'a relative path without ".."')
    .optional()
    .describe("The tool's path: from node_modules, the Python environment's bin, or the checkout."),
});

const keysOf = {
  npm: ['file', 'scripts'],
  pip: ['file', 'module'],
  go: ['version'],
  git: ['file', 'ref', 'build'],
} as const;

/** An entry under `tools` in a `config.json`. */
export const toolSchema = fields.superRefine((entry, context) => {
  const [way, second] = (['npm', 'pip', 'go', 'git'] as const).filter((key) => key in entry);
  if (!way || second) return context.addIssue('expected exactly one of "npm", "pip", "go" and "git"');
  const [needed] = keysOf[way];
  if (!entry[needed]) context.addIssue({ code: 'custom', path: [needed], message: 'missing' });
  const allowed: string[] = ['name', way, ...keysOf[way]];
  for (const key of Object.keys(entry))
    if (!allowed.includes(key)) context.addIssue({ code: 'custom', path: [key], message: `not used with "${way}"` });
});

/** A URL may hold a password or a token. */
export function withoutCredentials(text: string): string {
  return text.replace(/\b(https?:\/\/)[^/\s]*@/g, '$1***@');
}

/** What a recipe fetches, in a few words. */
export function sourceOf(recipe: Recipe): string {
  const listed = (all: object, between: string): string =>
    Object.entries(all)
      .map((pair) => pair.join(between))
      .join(' ');
  if ('npm' in recipe) return `npm ${listed(recipe.npm, '@')}`;
  if ('pip' in recipe) return `pip ${listed(recipe.pip, '==')}`;
  if ('go' in recipe) return `go ${recipe.go}@${recipe.version}`;
  return `git ${recipe.git}${recipe.ref ? ` ${recipe.ref}` : ''}`;
}
