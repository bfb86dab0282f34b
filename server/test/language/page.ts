import { pathToFileURL } from 'node:url';
import { makeFolders } from '../support/folders.ts';
import { openGateway } from '../support/gateway.ts';
import { scriptedServer } from './scripted.ts';

/** A gateway on which `.one` files go to the scripted server `one`, and a way to lease that as a page does. */
export async function openServers(files = {}, { scenario = {}, entry = {}, servers = {}, roots = [''] } = {}) {
  const folders = makeFolders(files);
  const preset = {
    name: 'Scripted',
    languages: { one: { extensions: ['.one'], server: 'one' } },
    servers: { one: scriptedServer(scenario, entry), ...servers },
  };
  const gateway = await openGateway({}, { preset, folders, paths: roots.map((root) => folders.path(root)) });
  const uri = (name) => pathToFileURL(gateway.path(name)).href;

  const lease = async (page, { folder = roots[0], ...more } = {}) => {
    const client = await gateway.connect(
      `lsp/one?${new URLSearchParams({ page, folder: gateway.path(folder), ...more })}`,
    );
    let lastId = 0;
    const notify = (method, params = {}) => client.send({ jsonrpc: '2.0', method, params });
    const begin = (method, params = {}) => {
      client.send({ jsonrpc: '2.0', id: ++lastId, method, params });
      return lastId;
    };
    const ask = async (method, params = {}) => {
      const asked = begin(method, params);
      return (await client.find(({ id, method }) => id === asked && !method)).result;
    };
    const initialized = await ask('initialize', { capabilities: {} });
    notify('initialized');
    return Object.assign(client, {
      initialized,
      notify,
      begin,
      ask,
      state: () => ask('script/state'),
      /** Has the server send a notification, or a request. */
      say: (method, params) => ask('script/send', { method, params }),
      call: (method, params) => ask('script/send', { id: 0, method, params }),
      heard: (name) => client.messages.filter(({ method }) => method === name).map(({ params }) => params),
      got: async (name) =>
        (await ask('script/state')).received.filter(({ method }) => method === name).map(({ params }) => params),
    });
  };
  const route = async (path) => (await gateway.http(`api/language/servers?${new URLSearchParams({ path })}`)).body;
  return { ...gateway, uri, lease, route };
}
