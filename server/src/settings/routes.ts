import { type Stats, unwatchFile, watchFile } from 'node:fs';
import { join } from 'node:path';
import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { settingsPaths } from '#shared/launch/paths.ts';
import { Turns } from '#shared/turns.ts';
import { validate } from '#shared/validate.ts';
import type { Context } from '../gateway/context.ts';
import { userFile } from './layers.ts';
import { readReport } from './read.ts';
import { settingKeys, settingSchemas } from './schema.ts';
import { changeSetting, makeUserFile } from './write.ts';

/** These few files are polled: they may not exist yet, be links into a folder of dotfiles, or lie outside the roots. */
const POLL_MS = 250;

const changeRequest = z.object({ key: z.enum(settingKeys), value: z.unknown() });
const serverRequest = z.object({
  key: z
    .string()
    .regex(/^[^.]+(\.[^.]+)+$/, 'must be a section and a name, such as "python.pythonPath"')
    .refine((key) => !Object.hasOwn(settingSchemas, key), "is one of Stillpoint's own settings"),
  value: z.json(),
});

export async function settingsRoutes(app: FastifyInstance, context: Context): Promise<void> {
  const { workspace, events, stateDir } = context;
  const own = userFile(stateDir);
  // Before any request, since a reloaded page asks for its tabs at once.
  await workspace.adopt(own);

  const tell = (): void => events.publish({ event: 'settings', body: {} });
  // A file that is missing from the start is reported once, as unchanged.
  const onChange = (now: Stats, before: Stats): void => void ((now.ino || before.ino) && tell());
  const files = [
    own,
    workspace.file ?? [],
    workspace.roots.map(({ path }) => join(path, settingsPaths.settings)),
  ].flat();
  for (const file of files) watchFile(file, { interval: POLL_MS, persistent: false }, onChange);
  app.addHook('onClose', async () => {
    for (const file of files) unwatchFile(file, onChange);
  });

  // Changes take turns, so that none is made to a text that another is replacing.
  const changes = new Turns();
  const write = async (key: string, value: unknown): Promise<void> => {
    await changes.take(() => changeSetting(own, key, value));
    tell();
  };

  app.get('/api/settings', () => readReport(context));
  app.put('/api/settings', async ({ body }) => {
    const { key, value } = validate(changeRequest, body, 'The request');
    validate<unknown>(settingSchemas[key], value, `The value of "${key}"`);
    await write(key, value);
    return readReport(context);
  });
  app.put('/api/settings/server', async ({ body }) => {
    const { key, value } = validate(serverRequest, body, 'The request');
    await write(key, value);
    return {};
  });
  app.put('/api/settings/file', async () => {
    await makeUserFile(own);
    return { path: await workspace.adopt(own) };
  });
}
