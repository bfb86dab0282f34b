// OdooLS's own notifications, and the choice among a project's profiles.

import { activePath } from '../../editor/tabs.ts';
import { pick } from '../../search/pick.ts';
import { copyText } from '../../shell/clipboard.ts';
import { registerCommands } from '../../shell/commands.ts';
import { notify } from '../../shell/notices.ts';
import { type Extension, type RunningServer, runningServers, serversOf } from '../running.ts';
import { readServerSetting, setServerSetting } from '../user-settings.ts';

const PROFILE = 'Odoo.selectedProfile';
/** Its key for a page about all profiles. */
const OVERVIEW = '__all__';
/** A row has room for little, and a page's styles come before its text. */
const DETAIL_CHARACTERS = 200;
const HTML_CHARACTERS = 20_000;
const entities = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', nbsp: ' ' }));

/** For each server: its profiles' HTML, by name. */
const profiles = new WeakMap<RunningServer, Record<string, unknown>>();

function fieldsOf(params: unknown): Record<string, unknown> {
  return typeof params === 'object' && params !== null ? { ...params } : {};
}

/** The HTML holds what a project's files say, so the browser never parses it: the result is only ever shown as text. */
function textOf(html: unknown): string | undefined {
  if (typeof html !== 'string') return undefined;
  return html
    .slice(0, HTML_CHARACTERS)
    .replace(/<(script|style)\b.*?<\/\1>|<[^<>]*>/gis, ' ')
    .replace(/&(\w+);/g, (entity, name) => entities.get(name) ?? entity)
    .replace(/\s+/g, ' ')
    .trim()
    .slice(0, DETAIL_CHARACTERS);
}

async function chooseProfile(server: RunningServer): Promise<void> {
  const described = profiles.get(server) ?? {};
  const names = new Set(['default', ...Object.keys(described), 'Disabled']);
  names.delete(OVERVIEW);
  const now = await readServerSetting(server, PROFILE);
  const items = [...names].map((label) => ({ label, detail: textOf(described[label]), checked: label === now }));
  const chosen = await pick({ placeholder: 'Choose an Odoo profile', items });
  if (!chosen) return;
  await setServerSetting(PROFILE, chosen.label);
  // It reads the profile only as it starts, and the setting is that of every project.
  for (const one of runningServers.peek()) if (one.id === server.id) one.restart();
}

function showLoading(server: RunningServer, params: unknown): void {
  // Its manual says `{ status }`, and it sends the bare string.
  const status = typeof params === 'string' ? params : Array.isArray(params) ? params[0] : fieldsOf(params).status;
  if (typeof status !== 'string') return;
  const known = new Map([
    ['start', 'Loading'],
    ['git_locked', 'Waiting for git'],
  ]);
  server.show({ busy: status === 'stop' ? undefined : (known.get(status) ?? status) });
}

function showCrash({ name, root }: RunningServer, params: unknown): void {
  const { crashInfo, pid } = fieldsOf(params);
  const detail = typeof crashInfo === 'string' ? crashInfo : '';
  notify({
    topic: `odoo crash ${root}`,
    message: `${name} crashed${typeof pid === 'number' ? ` (pid ${pid})` : ''}.`,
    detail,
    actions: [{ title: 'Copy Report', run: () => copyText(detail) }],
  });
}

const notifications: Record<string, (server: RunningServer, params: unknown) => void> = {
  '$Odoo/setPid'(server, params) {
    const pid = fieldsOf(params).server_pid;
    if (typeof pid === 'number') server.show({ note: `pid ${pid}` });
  },
  '$Odoo/loadingStatusUpdate': showLoading,
  '$Odoo/displayCrashNotification': showCrash,
  // Some versions leave out the `$`.
  'Odoo/displayCrashNotification': showCrash,
  '$Odoo/setConfiguration': (server, params) => void profiles.set(server, fieldsOf(fieldsOf(params).html)),
  '$Odoo/restartNeeded': (server) => server.restart(),
  '$Odoo/invalid_python_path': ({ name, root }) =>
    notify({ topic: `odoo python ${root}`, message: `${name} can't run Python. Check python_path in odools.toml.` }),
};

function nearestServer(): RunningServer | undefined {
  return [...serversOf(activePath.value ?? ''), ...runningServers.value].find(({ id }) => id === 'odoo-ls');
}

export default {
  attach(server) {
    for (const [method, handle] of Object.entries(notifications))
      server.client.onNotification(method, (params: unknown) => handle(server, params));
    registerCommands('Odoo', {
      chooseProfile: {
        title: 'Choose Profile…',
        enabled: () => nearestServer() !== undefined,
        run() {
          const nearest = nearestServer();
          return nearest && chooseProfile(nearest);
        },
      },
    });
  },
  menu: (server) => [{ title: 'Choose Profile…', run: () => chooseProfile(server) }],
} satisfies Extension;
