import type { FileContent } from '#shared/files/content.ts';
import { api } from '../shell/api.ts';

/** What each open file held on disk when it was last read or written, by the path that it was asked for. */
const known = new Map<string, Promise<FileContent>>();

export function fetchFile(path: string): Promise<FileContent> {
  return api<FileContent>('file', { path });
}

export function rememberFile(content: FileContent): void {
  known.set(content.path, Promise.resolve(content));
}

export function forgetFile(path: string): void {
  known.delete(path);
}

/** The content that the editor's text is based on. It is read once, and kept until `forgetFile`. */
export function readFile(path: string): Promise<FileContent> {
  let content = known.get(path);
  if (!content) {
    content = fetchFile(path);
    known.set(path, content);
    content.catch(() => forgetFile(path));
  }
  return content;
}

/** Fails with `changed-on-disk` if someone else wrote the file meanwhile, unless told to overwrite. */
export async function writeFile(path: string, text: string, overwrite: boolean): Promise<void> {
  const before = await readFile(path);
  const { revision } = await api<{ revision: string }>(
    'file',
    { path },
    { text, revision: overwrite ? undefined : before.revision },
  );
  known.set(path, Promise.resolve({ ...before, text, revision }));
}
