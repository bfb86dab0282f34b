import { resolve } from 'node:path';
import type { GitChange, GitMark, GitStatus } from '#shared/git.ts';
import { limits } from '#shared/limits.ts';
import type { Git } from './command.ts';

/** How many fields come before the path, by the letter that begins a record of `--porcelain=v2`. */
const FIELDS: Record<string, number | undefined> = { '1': 8, '2': 9, u: 10, '?': 1, '!': 1 };

function markOf([type, state = '']: string[]): GitMark {
  if (type === '?') return 'untracked';
  if (type === '!') return 'ignored';
  if (type === 'u') return 'conflicted';
  if (state.includes('D')) return 'deleted';
  if (state.includes('R')) return 'renamed';
  return /[AC]/.test(state) ? 'added' : 'modified';
}

/** The status of `root`, in the repository whose files begin at `top`. */
export async function readStatus(git: Git, root: string, top: string): Promise<GitStatus | undefined> {
  const withoutFilters = await git.withoutFilters(root);
  // To look inside a submodule, git would run there with that one's own filters.
  const what = [
    '--branch',
    '--no-ahead-behind',
    '--untracked-files=normal',
    '--ignored=matching',
    '--ignore-submodules=dirty',
  ];
  const output =
    withoutFilters && (await git.run(root, [...withoutFilters, 'status', '--porcelain=v2', '-z', ...what, '--', '.']));
  if (!output) return undefined;

  const records = output.bytes.toString().split('\0').slice(0, -1);
  const header = (name: string): string | undefined =>
    records.find((record) => record.startsWith(`# ${name} `))?.split(' ')[2];
  const changes: GitChange[] = [];
  for (let index = 0; index < records.length && changes.length <= limits.gitChanges; index++) {
    const fields = records[index]?.split(' ') ?? [];
    const count = FIELDS[fields[0] ?? ''];
    if (count === undefined) continue;
    const change: GitChange = { path: resolve(top, fields.slice(count).join(' ')), mark: markOf(fields) };
    if (fields[0] === '2') change.from = resolve(top, records[++index] ?? '');
    changes.push(change);
  }
  const [branch, commit] = [header('branch.head'), header('branch.oid')];
  return {
    root,
    branch: branch === '(detached)' ? undefined : branch,
    commit: commit === '(initial)' ? undefined : commit,
    changes: changes.slice(0, limits.gitChanges),
    truncated: output.cut || changes.length > limits.gitChanges,
  };
}
