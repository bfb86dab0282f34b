import type { FastifyRequest } from 'fastify';
import { Failure, type Problem } from '#shared/errors.ts';
import { problemOfRequest } from '../gateway/errors.ts';

/** Gives what the sender is told, and logs what is kept from them. */
export function reportFailure(error: unknown, { server, routeOptions }: FastifyRequest): Problem {
  const problem = problemOfRequest(error);
  if (problem.code !== 'internal') return problem;
  server.log.error({ err: error, route: routeOptions.url }, 'A request failed.');
  // The cause may name the database's host or a path, which isn't for whoever asked.
  return error instanceof Failure ? problem : { code: 'internal', message: 'The hub failed. Its log has the cause.' };
}
