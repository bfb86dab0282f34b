import { PassThrough, pipeline, Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import type { FastifyInstance } from 'fastify';
import { problemOf } from '#shared/errors.ts';
import { filesQuery, type SearchLine, searchRequest } from '#shared/search/api.ts';
import { validate } from '#shared/validate.ts';
import type { Context } from '../gateway/context.ts';
import { readText } from '../text/disk.ts';
import { FileList } from './file-list.ts';
import { Search } from './search.ts';

/** The last header asks a proxy to pass each line on as it comes. */
const LINES = { 'content-type': 'application/x-ndjson', 'cache-control': 'no-store', 'x-accel-buffering': 'no' };

function* asLines(values: Iterable<unknown>): Generator<string> {
  for (const value of values) yield `${JSON.stringify(value)}\n`;
}

export async function searchRoutes(app: FastifyInstance, context: Context): Promise<void> {
  const { workspace, events } = context;
  const closed = new AbortController();
  const files = new FileList(workspace, closed.signal);
  events.on('changed', (news) => files.hear(news));
  app.addHook('preClose', async () => closed.abort());

  app.get('/api/search/files', async (request, reply) => {
    const { have } = validate(filesQuery, request.query, 'The query');
    const lines = Readable.from(asLines(await files.since(have)), { objectMode: false });
    reply.headers(LINES);
    if (!request.headers['accept-encoding']?.includes('gzip')) return reply.send(lines);
    return reply.header('content-encoding', 'gzip').send(pipeline(lines, createGzip({ level: 3 }), () => {}));
  });

  app.post('/api/search', async (request, reply) => {
    const gone = new AbortController();
    reply.raw.once('close', () => gone.abort());
    // What waits here for a slow page is bounded by the limit on matches.
    const lines = new PassThrough();
    const report = (line: SearchLine): void => void lines.write(`${JSON.stringify(line)}\n`);
    const read = async (path: string): Promise<string> => (await readText(context, path)).text;
    const asked = validate(searchRequest, request.body, 'The search');
    const search = new Search(asked, { workspace, read, report, signal: gone.signal });
    await search.begin();
    void search
      .finish()
      .then(report, (error: unknown) => report({ problem: problemOf(error) }))
      .finally(() => lines.end());
    return reply.headers(LINES).send(lines);
  });
}
