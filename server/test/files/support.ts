import { openGateway, TOKEN } from '../support/gateway.ts';

/** A gateway with a page's `events` socket, and short ways to call its routes. */
export async function openWatched(files = {}, options = {}) {
  const gateway = await openGateway(files, options);
  const news = await gateway.connect('events');
  const get = async (route, path = '') => (await gateway.http(`api/${route}?${new URLSearchParams({ path })}`)).body;
  const post = async (name, body) => (await gateway.http(`api/files/${name}`, { method: 'POST', body })).body;
  const raw = (name, query, init = {}) =>
    fetch(new URL(`api/files/${name}?${new URLSearchParams({ ...query, token: TOKEN })}`, gateway.url), init);
  return { ...gateway, news, get, post, raw };
}
