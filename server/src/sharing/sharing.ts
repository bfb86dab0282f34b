import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { WorkspaceInfo } from '#shared/files/api.ts';
import { type LinkInfo, linkRequest, type NewLink } from '#shared/sharing.ts';
import { validate } from '#shared/validate.ts';
import type { Debugger } from '../debug/debugger.ts';
import { pathOf } from '../files/routes.ts';
import type { Context } from '../gateway/context.ts';
import { describeWorkspace } from '../gateway/describe.ts';
import { type Grant, Links } from './links.ts';
import { Pacer } from './pacer.ts';
import { Presence } from './presence.ts';
import { SharedSources } from './sources.ts';

/** A workspace's links, its guests, and what they may see. */
export class Sharing {
  readonly links = new Links();
  readonly pacer = new Pacer();
  readonly sources: SharedSources;
  readonly presence: Presence;
  readonly #debug: Debugger;
  readonly #context: Context;

  /**
   * Every route that a viewer has: as it is, or with what answers in its place. All others are refused. `/dap` gives a
   * viewer `serveViewingSocket`.
   */
  readonly viewerRoutes = new Map<string, 'as it is' | ((request: FastifyRequest) => Promise<unknown>)>([
    ['GET /', 'as it is'],
    ['GET /assets/*', 'as it is'],
    ['GET /dap', 'as it is'],
    ['GET /history', 'as it is'],
    ['GET /api/workspace', () => this.#describe()],
    ['GET /api/file', (request) => this.sources.read(pathOf(request))],
  ]);

  constructor(debug: Debugger, context: Context) {
    this.#debug = debug;
    this.#context = context;
    this.sources = new SharedSources(debug, context);
    this.presence = new Presence(this.sources);
    debug.onRun = () => {
      this.links.runBegins();
      this.presence.forgetLast();
    };
  }

  routes(app: FastifyInstance): void {
    const options = { config: { ownerOnly: true } };
    const infoOf = (grant: Grant): LinkInfo => {
      const { id, role, expires, used } = grant;
      return { id, role, expires, used, people: this.presence.namesBy(grant) };
    };
    app.get('/api/links', options, () => this.links.live.map(infoOf));
    app.post('/api/links', options, (request, reply): NewLink => {
      const idle = this.#debug.sessions.every(({ info }) => info.phase === 'stopping');
      const { grant, secret } = this.links.create(validate(linkRequest, request.body, 'The request'), idle);
      reply.header('cache-control', 'no-store');
      return { ...infoOf(grant), secret };
    });
    app.delete<{ Params: { id: string } }>('/api/links/:id', options, (request) => {
      this.links.revoke(request.params.id);
      return {};
    });
  }

  /** Enough to name files and colour them. */
  async #describe(): Promise<WorkspaceInfo> {
    const { workspace, configuration } = this.#context;
    const { id, version, roots, languages } = describeWorkspace(workspace, await configuration.load());
    return {
      id,
      version,
      roots: [roots[0]],
      languages: languages.map(({ id, name, extensions, grammar }) => ({
        id,
        name,
        extensions,
        grammar,
        debuggable: false,
      })),
      servers: {},
      rootMarkers: [],
      routing: '',
    };
  }
}
