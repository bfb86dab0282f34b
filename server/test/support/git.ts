import { execFileSync } from 'node:child_process';
import { devNull } from 'node:os';

/** Runs git as a user would in a terminal, without this machine's configuration. */
export function git(cwd, ...args) {
  const env = { ...process.env, GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: '1' };
  const user = ['-c', 'user.name=Tester', '-c', 'user.email=tester@example.test'];
  return execFileSync('git', [...user, ...args], { cwd, env, encoding: 'utf8', stdio: 'pipe' }).trim();
}

/** Makes a repository of a folder, with all that is in it committed on `main`. */
export function commitAll(folder) {
  git(folder, 'init', '--initial-branch=main');
  git(folder, 'add', '--all');
  git(folder, 'commit', '--allow-empty', '--message=All');
}
