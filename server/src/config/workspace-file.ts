// The folders of a `.code-workspace` file.
import { homedir } from 'node:os';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';
import type { FileProblem } from '#shared/launch/overview.ts';
import { failureAt, JsoncFile } from './jsonc.ts';

export const folderSchema = z
  .object({
    path: z.string().optional().describe("The folder: absolute, or from this file's own."),
    uri: z.string().optional().describe('The folder as a file: URI, in place of "path".'),
    name: z.string().optional().describe('What it is shown as, and called in ${workspaceFolder:NAME}.'),
  })
  .refine(({ path, uri }) => (path ?? uri) !== undefined, 'it needs a "path" or a "uri"');

export interface ListedFolder {
  /** Absent for a URI that isn't a folder of this machine. */
  path: string | undefined;
  name: string | undefined;
  /** What to tell if it isn't there. */
  missing: FileProblem;
}

function pathOfUri(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

/** Fails, with the line, if the file is broken. */
export async function listedFolders(real: string): Promise<ListedFolder[]> {
  const file = await JsoncFile.read(real);
  const folders = file.places('folders', 'array').flatMap((at) => {
    const { entry } = file.check(at, folderSchema, 'This folder');
    if (!entry) return [];
    const { path: written, uri = '', name } = entry;
    const path =
      written === undefined ? pathOfUri(uri) : resolve(dirname(real), written.replace(/^~(?=$|\/)/, homedir));
    const cause = path ? `There is no folder at ${path}` : `${uri} is not a folder of this machine`;
    return { path, name, missing: file.problemAt(at, `${cause}, so it is left out.`) };
  });
  if (folders.length === 0) file.report(['folders'], 'It lists no folder. Write "folders": [{ "path": "." }].');
  const [broken] = file.problems;
  if (broken) throw failureAt(broken);
  return folders;
}
