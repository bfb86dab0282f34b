import './git.css';
import type { JSX } from 'preact';
import { activePath } from '../editor/tabs.ts';
import { Icon } from '../shell/button.tsx';
import { rootOf } from '../shell/workspace.ts';
import { statuses, statusOf } from './store.ts';

/** The branch of the active file's root, or with no such root of the first that has one. */
export function Branch(): JSX.Element | null {
  const path = activePath.value ?? '';
  const status = rootOf(path) ? statusOf(path) : statuses.value[0];
  if (!status) return null;
  const { branch, commit, changes } = status;
  const changed = changes.some(({ mark }) => mark !== 'ignored');
  const notes = [
    branch ? `On the branch ${branch}` : 'HEAD is detached',
    !commit && 'with no commits yet',
    changed && 'with uncommitted changes',
  ];
  return (
    <span class="git-branch" role="status" aria-label="Branch" title={notes.filter(Boolean).join(', ')}>
      <Icon name={branch ? 'git-branch' : 'git-commit'} />
      <span>
        {branch ?? commit?.slice(0, 8)}
        {changed && '*'}
      </span>
    </span>
  );
}
