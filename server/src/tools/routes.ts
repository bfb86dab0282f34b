import type { FastifyInstance } from 'fastify';
import type { Context } from '../gateway/context.ts';

export async function toolRoutes(_app: FastifyInstance, _context: Context): Promise<void> {}
