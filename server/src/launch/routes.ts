import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { Failure, messageOf, systemCode } from '#shared/errors.ts';
import { settingsPaths } from '#shared/launch/paths.ts';
import { targetSchema } from '#shared/launch/start.ts';
import { validate } from '#shared/validate.ts';
import { needsOf, overviewOf, templatesOf } from './overview.ts';
import { type Project, type ProjectOptions, readProject } from './project.ts';
import { schemasOf } from './schemas.ts';

const EMPTY_LAUNCH_FILE = '{\n  "version": "0.2.0",\n  "configurations": []\n}\n';
const approvalRequest = z.object({ digests: z.array(z.string()) });

export function launchRoutes(app: FastifyInstance, options: ProjectOptions): void {
  const { workspace, configuration } = options;
  const project = ({ query }: FastifyRequest): Promise<Project> =>
    readProject(options, validate(targetSchema, query, 'The query'));

  app.get('/api/launch', async (request) => overviewOf(await project(request), workspace.missing));
  app.get('/api/launch/needs', async (request) => needsOf(await project(request)));
  app.get('/api/launch/templates', async () => templatesOf((await configuration.load()).catalog));
  app.get('/api/launch/schemas', async () => schemasOf((await configuration.load()).catalog));
  app.put('/api/launch/approvals', async ({ body }) => {
    await configuration.approve(validate(approvalRequest, body, 'The request').digests);
    return {};
  });
  app.put('/api/launch/file', async (request) => {
    const { place } = await project(request);
    const path = await workspace.resolveInside(join(place.root, settingsPaths.launch));
    try {
      await mkdir(dirname(path), { recursive: true });
      await writeFile(path, EMPTY_LAUNCH_FILE, { flag: 'wx' });
    } catch (error) {
      if (systemCode(error) !== 'EEXIST')
        throw new Failure('read-only', `${settingsPaths.launch} could not be made: ${messageOf(error)}.`);
    }
    return { path };
  });
}
