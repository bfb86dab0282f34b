import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { warn } from '../cli/warn.ts';
import { buildGateway, type Gateway } from '../gateway/gateway.ts';
import { identifyByHub } from '../gateway/identity.ts';
import { watchActivity } from './activity.ts';
import { cloneRoute } from './clone.ts';
import { Ports } from './ports.ts';
import { programLimitsRoute } from './program-limits.ts';
import { serveTunnels } from './tunnel.ts';

/** A gateway with all that a hub asks of one. It is ready, and doesn't listen yet. */
export async function buildHosted(
  home: string,
  token: string,
  unwatchedMinutes: number,
): Promise<Omit<Gateway, 'url'>> {
  const project = join(home, 'project');
  const stateDir = join(home, '.local/state/stillpoint');
  await mkdir(project, { recursive: true });
  const gateway = await buildGateway({
    hosted: true,
    paths: [project],
    token,
    stateDir,
    unwatchedMinutes,
    basePath: '/',
    host: '',
    allowedHosts: [],
    warn,
  });
  const { app, debug, terminals } = gateway;
  const ports = new Ports();
  const touch = watchActivity(app);
  cloneRoute(app, project, join(stateDir, 'cloning'));
  programLimitsRoute(app, { debug, terminals, folders: [project, '/tmp', '/dev/shm'] });
  app.get('/api/ports', () => ports.list());
  serveTunnels(app.server, { identify: identifyByHub(token), ports, touch });
  await app.ready();
  return gateway;
}
