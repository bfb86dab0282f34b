import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { movedPath, type WorkspaceEvents } from '#shared/events.ts';
import { encodingIds } from '#shared/text/encodings.ts';
import type { Choice } from './detect.ts';
import { writePrivate } from './stored.ts';

const schema = z.object({
  version: z.literal(1),
  files: z.record(z.string(), z.object({ encoding: z.enum(encodingIds), evidence: z.string() })),
});

type Choices = Record<string, Choice>;

/** The encodings chosen for files, by path. If they can't be read, files are detected anew. */
export async function readChoices(ownDir: string): Promise<Choices> {
  try {
    return schema.parse(JSON.parse(await readFile(join(ownDir, 'encodings.json'), 'utf8'))).files;
  } catch {
    return {};
  }
}

function writeChoices(ownDir: string, files: Choices): Promise<void> {
  return writePrivate(join(ownDir, 'encodings.json'), JSON.stringify({ version: 1, files }));
}

export async function rememberChoice(ownDir: string, path: string, choice: Choice): Promise<void> {
  await writeChoices(ownDir, { ...(await readChoices(ownDir)), [path]: choice });
}

export async function moveChoices(ownDir: string, move: WorkspaceEvents['moved']): Promise<void> {
  const all = Object.entries(await readChoices(ownDir));
  const moved = all.flatMap(([path, choice]): [string, Choice][] => {
    const to = movedPath(path, move);
    return to ? [[to, choice]] : [];
  });
  const stayed = all.filter(([path]) => !movedPath(path, move));
  if (moved.length > 0) await writeChoices(ownDir, Object.fromEntries([...stayed, ...moved]));
}
