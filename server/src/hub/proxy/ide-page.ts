import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Failure } from '#shared/errors.ts';
import { clientFolder } from '../../gateway/assets.ts';
import { contentSecurityPolicy } from '../../gateway/page.ts';
import type { Visit } from './holds.ts';
import { escapeHtml } from './notice.ts';

type Sources = Record<string, string[]>;

/** The editor's policy, with the folder `assets` in place of the whole origin, and with `more` sources. */
export function confinedPolicy(hub: URL, assets: string, more: (at: (path: string) => string) => Sources): string {
  if (!/^[a-z\d.-]+$/.test(hub.hostname))
    throw new Failure(
      'foreign-host',
      `A browser can't confine a page to the address ${hub.hostname}. Open the hub by a name, such as localhost.`,
    );
  const at = (path: string): string => new URL(path, hub).href;
  const usual: Sources = { ...contentSecurityPolicy, 'connect-src': ["'self'"], 'frame-src': ["'none'"] };
  const added = more(at);
  return Object.entries(usual)
    .map(([name, sources]) => {
      const own = sources.map((source) => (source === "'self'" ? at(assets) : source));
      const others = added[name] ?? [];
      return [name, ...(others.length > 0 && own[0] === "'none'" ? [] : own), ...others].join(' ');
    })
    .join('; ');
}

/** The page shows what a hostile gateway says, so it may reach no other workspace, and little of the hub. */
export function policyOf(hub: URL, id: string): string {
  const routes = ['me', 'teammates', 'embeds', `workspaces/${id}`, `workspaces/${id}/`];
  return confinedPolicy(hub, 'assets/', (at) => ({
    'img-src': [at(`w/${id}/`)],
    'connect-src': [at(`w/${id}/`), at(`w/${id}/`).replace('http', 'ws'), ...routes.map((route) => at(`api/${route}`))],
  }));
}

/** The hub's own copy of the page. Nothing in it comes from the workspace. */
export async function idePage({ login: { user }, access: { role, workspace } }: Visit): Promise<string> {
  const data = { role, hub: '../../', 'workspace-name': workspace.name, 'user-name': user.name, 'user-id': user.id };
  const attributes = Object.entries(data).map(([name, value]) => ` data-${name}="${escapeHtml(value)}"`);
  const page = await readFile(join(clientFolder, 'index.html'), 'utf8');
  return page.replaceAll('"./assets/', '"../../assets/').replace('<body', () => `<body${attributes.join('')}`);
}
