import type { GitChange, GitMark } from '#shared/git.ts';
import { foldersAbove } from '../files/paths.ts';

export const LETTERS = { modified: 'M', added: 'A', deleted: 'D', renamed: 'R', conflicted: '!', untracked: 'U' };

/** A folder takes the last of these that it holds. */
const WEIGHTS: GitMark[] = ['untracked', 'added', 'renamed', 'modified', 'conflicted'];

/** Git's changes, to be looked up by path. */
export class Marks {
  readonly #own = new Map<string, GitChange>();
  readonly #within = new Map<string, GitMark>();

  constructor(changes: GitChange[]) {
    for (const change of changes) {
      this.#own.set(change.path, change);
      if (change.mark === 'ignored') continue;
      const mark = change.mark === 'deleted' ? 'modified' : change.mark;
      for (const folder of foldersAbove(change.path)) {
        const held = this.#within.get(folder);
        if (held && WEIGHTS.indexOf(held) >= WEIGHTS.indexOf(mark)) break;
        this.#within.set(folder, mark);
      }
    }
  }

  /** A path's own mark, or that of an untracked or ignored folder above it. */
  of(path: string): GitMark | undefined {
    for (const at of [path, ...foldersAbove(path)]) {
      const mark = this.#own.get(at)?.mark;
      if (mark && (at === path || mark === 'untracked' || mark === 'ignored')) return mark;
    }
    return undefined;
  }

  within(folder: string): GitMark | undefined {
    return this.#within.get(folder);
  }

  /** The path that a file has in HEAD. */
  pathInHead(path: string): string {
    return this.#own.get(path)?.from ?? path;
  }
}
