// How a gateway and a hub answer a request that has failed.
import type { FastifyError, FastifyInstance, FastifyRequest } from 'fastify';
import { errorStatus, Failure, type Problem, problemOf } from '#shared/errors.ts';

export function nothingHere(): Failure {
  return new Failure('not-found', 'There is nothing at this address.');
}

/** As `problemOf`, but what Fastify refuses is the sender's fault. */
export function problemOfRequest(error: unknown): Problem {
  const { statusCode = 500, message } = Object(error) as FastifyError;
  if (error instanceof Failure || statusCode >= 500) return problemOf(error);
  return { code: statusCode === 413 ? 'too-large' : 'bad-request', message };
}

/** `explain` gives what the sender is told. A person gets it as text, and a script as JSON. */
export function answerErrors(
  app: FastifyInstance,
  explain: (error: unknown, request: FastifyRequest) => Problem,
): void {
  app.setNotFoundHandler(() => {
    throw nothingHere();
  });
  app.setErrorHandler((error, request, reply) => {
    const problem = explain(error, request);
    reply.status(errorStatus[problem.code]).header('cache-control', 'no-store');
    if (request.headers.accept?.startsWith('text/html'))
      return reply.type('text/plain; charset=utf-8').send(problem.message);
    return reply.type('application/json').send(problem);
  });
}
