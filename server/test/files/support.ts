import { openGateway } from '../support/gateway.ts';

/** A gateway with a page's `events` socket, and short ways to call its routes. */
export async function openWatched(files = {}, options = {}) {
  const gateway = await openGateway(files, options);
  const news = await gateway.connect('events');
  const get = (route, path) => gateway.http(`api/${route}?${new URLSearchParams({ path })}`);
  const post = (route, body) => gateway.http(`api/${route}`, { method: 'POST', body });
  /** Does something, and waits for a later message that tells of `path` as `kind`. */
  const sees = async (kind, path, act) => {
    const from = news.messages.length;
    await act();
    const tells = ({ changes }) => changes?.some((change) => change.path === path && change.kind === kind);
    await news.find((message, index) => index >= from && tells(message.body));
  };
  return { ...gateway, news, get, post, sees };
}
