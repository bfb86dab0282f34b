import { readFileSync, statSync } from 'node:fs';
import type { Dap } from '#shared/debug/dap.ts';
import type { Snapshot } from '#shared/debug/snapshot.ts';
import { limits } from '#shared/limits.ts';
import type { Session } from '../debug/session.ts';
import { decodeText } from '../text/encoding.ts';
import type { Stop } from './history.ts';

function textOnDisk(path: string): string | undefined {
  try {
    const found = statSync(path);
    return found.isFile() && found.size <= limits.followedSourceBytes ? decodeText(readFileSync(path)) : undefined;
  } catch {
    // A compiler may name a file that this machine never had.
    return undefined;
  }
}

/** `ran` gives a file's text as the program was started with it, where that is known. */
export function stopOf(
  session: Session,
  snapshot: Snapshot,
  watches: string[],
  ran: (path: string) => string | undefined,
): Stop {
  const { id, name, type, threads } = session.info;
  const read: Stop['read'] = (source: Dap.Source) => {
    const { path = '', sourceReference } = source;
    if (!sourceReference) return ran(path) ?? textOnDisk(path);
    return session.live?.adapter.send('source', { source, sourceReference }).then(
      (body) => (typeof body?.content === 'string' ? body.content : undefined),
      () => undefined,
    );
  };
  return { session: { id, name, type }, threads, watches, snapshot, read };
}
