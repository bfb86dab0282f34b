import type { FastifyInstance } from 'fastify';
import { Failure } from '#shared/errors.ts';
import { writeRecording } from '#shared/recording/write.ts';
import type { Debugger } from '../debug/debugger.ts';
import { recordingOf, type Surroundings } from './recording-of.ts';

export function recordingRoutes(app: FastifyInstance, debug: Debugger, surroundings: Surroundings): void {
  app.get('/api/recording', async (_, reply) => {
    if (debug.history.size.stops === 0)
      throw new Failure('wrong-state', 'There is nothing to save yet: the program has not stopped.');
    const bytes = await writeRecording(recordingOf(debug, surroundings));
    return reply.type('application/gzip').header('cache-control', 'no-store').send(Buffer.from(bytes.buffer));
  });
}
