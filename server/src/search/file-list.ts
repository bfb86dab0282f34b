import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { WorkspaceEvents } from '#shared/events.ts';
import { limits } from '#shared/limits.ts';
import type { FilesChange, FilesLine } from '#shared/search/api.ts';
import type { Workspace } from '../files/workspace.ts';
import { ripgrep, walkArguments } from './ripgrep.ts';

/** Paths handled in one turn of the event loop, and sent in one line. */
const SLICE = 2000;
/** Differences kept for pages that have an earlier version. */
const VERSIONS_KEPT = 20;
/** Some folders aren't watched, so a list this old is made again even with no news. */
const TRUSTED_MS = 30_000;

interface Listing {
  version: string;
  /** The paths in each root. */
  roots: Set<string>[];
  limited: boolean;
  /** The way here from earlier versions, oldest first. */
  steps: { from: string; changes: FilesChange[] }[];
}

/** Each is sorted, since the page matches faster when a folder's files come together. */
function* slices(paths: Iterable<string>): Generator<string[]> {
  let slice: string[] = [];
  for (const path of paths) {
    if (slice.push(path) < SLICE) continue;
    yield slice.sort();
    slice = [];
  }
  if (slice.length > 0) yield slice.sort();
}

async function difference(before: Set<string>[], after: Set<string>[]): Promise<FilesChange[]> {
  const changes: FilesChange[] = [];
  for (const [kind, these, others] of [
    ['removed', before, after],
    ['added', after, before],
  ] as const) {
    for (const [root, paths] of these.entries()) {
      for (const slice of slices(paths)) {
        const own = slice.filter((path) => !others[root]?.has(path));
        if (own.length > 0) changes.push({ root, [kind]: own });
        await nextTurn();
      }
    }
  }
  return changes;
}

/** The workspace's files that aren't ignored. It is made when asked for, and again only after a change. */
export class FileList {
  readonly #workspace: Workspace;
  readonly #closed: AbortSignal;
  #latest: Promise<Listing | undefined> = Promise.resolve(undefined);
  #trustedUntil = 0;

  constructor(workspace: Workspace, closed: AbortSignal) {
    this.#workspace = workspace;
    this.#closed = closed;
  }

  hear({ changes, incomplete }: WorkspaceEvents['changed']): void {
    const matters = changes.some(({ path, kind }) => kind !== 'changed' || basename(path).endsWith('ignore'));
    if (incomplete || matters) this.#trustedUntil = 0;
  }

  /** What brings a caller from version `have` to the present. */
  async since(have: string | undefined): Promise<Iterable<FilesLine>> {
    // Callers take turns, so those who wait on one walk share the next.
    const listing = this.#latest.then((last) =>
      last && performance.now() < this.#trustedUntil ? last : this.#walk(last),
    );
    this.#latest = listing.catch(() => undefined);
    const { version, roots, limited, steps } = await listing;
    const first = have === version ? steps.length : steps.findIndex(({ from }) => from === have);
    return (function* (): Generator<FilesLine> {
      yield { version, limited, whole: first < 0 };
      if (first >= 0) for (const { changes } of steps.slice(first)) yield* changes;
      else for (const [root, paths] of roots.entries()) for (const added of slices(paths)) yield { root, added };
    })();
  }

  async #walk(last: Listing | undefined): Promise<Listing> {
    this.#trustedUntil = performance.now() + TRUSTED_MS;
    const full = new AbortController();
    const signal = AbortSignal.any([full.signal, this.#closed]);
    const roots: Set<string>[] = [];
    let count = 0;
    for (const { path: cwd } of this.#workspace.roots) {
      const paths = new Set<string>();
      roots.push(paths);
      if (!existsSync(cwd)) continue;
      const args = ['--files', '--null', '--path-separator=/', ...walkArguments(this.#workspace, cwd, true)];
      const onRecord = (path: string): unknown => (++count > limits.indexedFiles ? full.abort() : paths.add(path));
      await ripgrep({ args, cwd, separator: '\0', signal, onRecord });
    }
    const limited = full.signal.aborted;
    if (!last) return { version: randomUUID(), roots, limited, steps: [] };
    const changes = await difference(last.roots, roots);
    if (changes.length === 0) return { ...last, limited };
    const steps = [...last.steps, { from: last.version, changes }].slice(-VERSIONS_KEPT);
    return { version: randomUUID(), roots, limited, steps };
  }
}
