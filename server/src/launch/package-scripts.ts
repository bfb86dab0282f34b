import { join, relative, sep } from 'node:path';
import { rootHolding } from '../files/roots.ts';
import type { Choice } from './choices.ts';
import { foldersAbove, inWorkspace, packageManager, packagesAbove } from './packages.ts';
import type { Project } from './project.ts';

/** Names that would be read as an option or a variable. */
const UNSAFE_NAME = /^-|\$\{|^$/;

/** The scripts of the package nearest to the current file, and of the project's root. */
export async function forPackageScripts({ place }: Project): Promise<Choice[]> {
  const { root, roots = [] } = place;
  // A file of a root within this one is that root's business.
  const file = place.file && rootHolding(roots, place.file)?.path === root ? place.file : undefined;
  const packages = (await packagesAbove({ ...place, file })).filter(
    ({ folder }, index) => index === 0 || folder === root,
  );
  return packages.flatMap(({ folder, scripts }) => {
    const manager = packageManager(foldersAbove({ root, file: join(folder, 'package.json') }));
    const where = relative(root, folder).replaceAll(sep, '/');
    // A hook such as `pretest` runs with its script, and a name such as `//` holds a comment.
    const isHook = (name: string): boolean =>
      /^(pre|post)/.test(name) && Object.hasOwn(scripts, name.replace(/^(pre|post)/, ''));
    const names = Object.keys(scripts).filter(
      (name) => typeof scripts[name] === 'string' && !UNSAFE_NAME.test(name) && !name.startsWith('//') && !isHook(name),
    );
    return names.map((name): Choice => {
      const label = `${manager} run ${name}${where && ` (${where})`}`;
      const command = { runtimeExecutable: manager, runtimeArgs: ['run', name], cwd: inWorkspace(root, folder) };
      return {
        id: `${where}:${name}`,
        label,
        launches: [{ type: 'node', request: 'launch', name: label, console: 'integratedTerminal', ...command }],
      };
    });
  });
}
