import type { FastifyInstance, FastifyRequest } from 'fastify';
import { pathQuery } from '#shared/files/api.ts';
import { validate } from '#shared/validate.ts';
import type { Context } from '../gateway/context.ts';
import { listFolder } from './folders.ts';

export function pathOf(request: FastifyRequest): string {
  return validate(pathQuery, request.query, 'The query').path;
}

export async function fileRoutes(app: FastifyInstance, { workspace }: Context): Promise<void> {
  app.get('/api/folder', (request) => listFolder(workspace, pathOf(request)));
}
