import type { FastifyInstance } from 'fastify';
import { writeRecording } from '#shared/recording/write.ts';
import type { Debugger } from '../debug/debugger.ts';
import { recordingOf, type Surroundings } from './recording-of.ts';

export function recordingRoutes(app: FastifyInstance, debug: Debugger, surroundings: Surroundings): void {
  app.get('/api/recording', async (_, reply) => {
    const bytes = await writeRecording(recordingOf(debug, surroundings));
    return reply.type('application/gzip').header('cache-control', 'no-store').send(Buffer.from(bytes.buffer));
  });
}
