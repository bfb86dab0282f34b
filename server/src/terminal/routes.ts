import type { FastifyInstance } from 'fastify';
import type { Terminals } from './terminals.ts';

export function terminalRoutes(_app: FastifyInstance, _terminals: Terminals): void {}
