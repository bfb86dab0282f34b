import { mkdir, readdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { systemCode } from '#shared/errors.ts';
import { storing } from '../state/storing.ts';

// Past a limit on file size a write should fail, but write-file-atomic ends the process unless another listens too.
process.on('SIGXFSZ', () => {});

/** Writes a file in the state directory, whole or not at all, for this user's eyes only. */
export function writePrivate(file: string, content: string | Buffer): Promise<void> {
  return storing(file, async () => {
    await mkdir(dirname(file), { recursive: true, mode: 0o700 });
    await writeFileAtomic(file, content, { mode: 0o600 });
  });
}

/** The names in a folder that may not exist yet. */
export function namesIn(folder: string, ending = ''): Promise<string[]> {
  return storing(folder, async () => {
    try {
      return (await readdir(folder)).filter((name) => name.endsWith(ending));
    } catch (error) {
      if (systemCode(error) === 'ENOENT') return [];
      throw error;
    }
  });
}
