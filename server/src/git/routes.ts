import { basename, relative, sep } from 'node:path';
import type { FastifyInstance } from 'fastify';
import { Failure } from '#shared/errors.ts';
import type { HeadText } from '#shared/git.ts';
import { limits } from '#shared/limits.ts';
import { pathOf } from '../files/routes.ts';
import type { Context } from '../gateway/context.ts';
import { decodeVersion } from '../text/disk.ts';
import { Git } from './command.ts';
import { Repositories } from './repositories.ts';

async function headText(context: Context, git: Git, path: string): Promise<HeadText> {
  const { real } = await context.workspace.resolveReadable(path);
  const root = context.workspace.rootOf(real)?.path;
  if (!root) return {};
  // `cat-file blob` runs no filter and no textconv.
  const name = `HEAD:./${relative(root, real).replaceAll(sep, '/')}`;
  const blob = await git.run(root, ['cat-file', 'blob', name], limits.fileBytes);
  if (!blob) return {};
  if (blob.cut) throw new Failure('too-large', `In HEAD, ${basename(real)} is larger than the editor opens.`);
  const text = await decodeVersion(context, real, blob.bytes);
  if (text === undefined) throw new Failure('not-text', `In HEAD, ${basename(real)} is a binary file.`);
  return { text };
}

export async function gitRoutes(app: FastifyInstance, context: Context): Promise<void> {
  const git = new Git();
  const repositories = new Repositories(context, git);
  app.addHook('onClose', () => {
    repositories.close();
    return git.close();
  });
  app.get('/api/git', () => repositories.statuses());
  app.get('/api/git/head', (request) => headText(context, git, pathOf(request)));
}
