import { useEffect, useState } from 'preact/hooks';
import { type Problem, problemOf } from '#shared/errors.ts';
import { isAtOrBelow } from '#shared/events.ts';
import type { FileFacts } from '#shared/files/api.ts';
import { api } from '../shell/api.ts';
import { onEvent } from '../shell/events.ts';

export function sizeLabel(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  if (power === 0) return bytes === 1 ? '1 byte' : `${bytes} bytes`;
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${'KMGT'[power - 1]}iB`;
}

/** What a file is, as it changes on disk. Both are absent until the first answer. */
export function useFacts(path: string): { facts?: FileFacts; problem?: Problem } {
  const [known, setKnown] = useState<{ path: string; facts?: FileFacts; problem?: Problem }>();
  useEffect(() => {
    let latest = 0;
    const read = async (): Promise<void> => {
      const turn = ++latest;
      const answer = await api<FileFacts>('files/facts', { path }).then(
        (facts) => ({ facts }),
        (error: unknown) => ({ problem: problemOf(error) }),
      );
      if (turn === latest) setKnown({ path, ...answer });
    };
    void read();
    const stop = onEvent(
      'changed',
      ({ changes, incomplete }) => (incomplete || changes.some((change) => isAtOrBelow(change.path, path))) && read(),
    );
    return () => {
      latest++;
      stop();
    };
  }, [path]);
  return known?.path === path ? known : {};
}
