// The bodies of the routes under `api/git`. See `docs/api.md`.

export type GitMark = 'modified' | 'added' | 'deleted' | 'renamed' | 'conflicted' | 'untracked' | 'ignored';

export interface GitChange {
  /** Absolute. A folder that is `untracked` or `ignored` stands for all that is in it. */
  path: string;
  mark: GitMark;
  /** The path in HEAD of a renamed file. */
  from?: string;
}

/** What git says of one root. */
export interface GitStatus {
  root: string;
  /** Absent while HEAD is detached. */
  branch?: string | undefined;
  /** Absent before the first commit. */
  commit?: string | undefined;
  changes: GitChange[];
  /** There are more changes than `limits.gitChanges`. */
  truncated?: boolean;
}

export interface HeadText {
  /** Absent if HEAD has no such file. */
  text?: string | undefined;
}
