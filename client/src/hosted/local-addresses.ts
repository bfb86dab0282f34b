// A program in a workspace that prints `localhost:3000` means the workspace's own port, not the user's.

const HOSTS = String.raw`localhost|127\.0\.0\.1|0\.0\.0\.0|\[::1?\]`;
const MENTION = new RegExp(
  String.raw`(?<![\w./:@-])(?:http://)?(?:${HOSTS}):\d{1,5}(?![\w@]|\.\w)(?:[/?#][^\s"'<>\x60]*)?`,
  'g',
);
const LOCAL = new RegExp(`^(${HOSTS})$`);

export interface LocalAddress {
  /** Where the mention starts and ends in the text. */
  start: number;
  end: number;
  url: string;
}

export function localAddressesIn(text: string): LocalAddress[] {
  return [...text.matchAll(MENTION)]
    .map(({ index, 0: found }) => {
      const mention = found.replace(/(?<![.,;:!?)\]])[.,;:!?)\]]+$/, '');
      return { start: index, end: index + mention.length, url: mention.replace(/^(http:\/\/)?/, 'http://') };
    })
    .filter(({ url }) => URL.canParse(url));
}

/** The hub's route that previews a local address. Parsing has resolved any `..`, so it stays under its port. */
export function previewRoute(workspaceId: string, address: string): string | undefined {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url?.protocol !== 'http:' || !LOCAL.test(url.hostname)) return undefined;
  return `preview/${workspaceId}/${url.port || 80}${url.pathname}${url.search}${url.hash}`;
}
