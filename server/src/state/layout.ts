import { mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { FastifyInstance } from 'fastify';
import writeFileAtomic from 'write-file-atomic';
import { type StoredLayout, storedLayoutSchema } from '#shared/layout.ts';
import { validate } from '#shared/validate.ts';
import type { Context } from '../gateway/context.ts';
import { storing } from './storing.ts';

const fileIn = (ownDir: string): string => join(ownDir, 'layout.json');

export async function readLayout(ownDir: string): Promise<{ layout?: StoredLayout }> {
  try {
    return { layout: storedLayoutSchema.parse(JSON.parse(await readFile(fileIn(ownDir), 'utf8'))) };
  } catch {
    // Absent or damaged: the page starts with no tabs, and nothing else depends on it.
    return {};
  }
}

/** Keeps the tabs of the page that changed them last, for the next page that opens with none of its own. */
export async function layoutRoutes(app: FastifyInstance, { ownDir }: Context): Promise<void> {
  const file = fileIn(ownDir);
  app.get('/api/layout', () => readLayout(ownDir));
  app.put('/api/layout', async (request) => {
    const text = JSON.stringify(validate(storedLayoutSchema, request.body, 'The layout'));
    await storing(file, async () => {
      await mkdir(ownDir, { recursive: true, mode: 0o700 });
      await writeFileAtomic(file, text, { mode: 0o600, fsync: false });
    });
    return {};
  });
}
