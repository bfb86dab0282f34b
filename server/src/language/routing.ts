// Which servers a file goes to, and where each of them runs.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isAtOrBelow } from '#shared/events.ts';
import type { ServerPlace } from '#shared/language.ts';
import type { Catalog } from '../presets/catalog.ts';

/** The outermost folder above a file, within its root, that has one of the markers. */
function markedFolder(root: string, file: string, markers: string[]): string | undefined {
  let found: string | undefined;
  for (let below = file; below !== root && isAtOrBelow(root, below); below = dirname(below)) {
    if (markers.some((marker) => existsSync(join(dirname(below), marker)))) found = dirname(below);
  }
  return found;
}

/** The main server comes first. `file` is in `root`, or stands for a file that the server in `home` pointed to. */
export function serversFor(catalog: Catalog, root: string, file: string, home?: ServerPlace): ServerPlace[] {
  const lower = file.toLowerCase();
  const [language, { server: main } = { server: undefined }] =
    [...catalog.languages].findLast(([, { extensions }]) => extensions.some((end) => lower.endsWith(end))) ?? [];
  if (language === undefined) return [];
  const beside = [...catalog.servers].flatMap(([id, { languages }]) => (languages?.includes(language) ? id : []));
  return [...new Set([main ?? [], beside].flat())].flatMap((id) => {
    const entry = catalog.servers.get(id);
    if (!entry || entry.enabled === false) return [];
    const marked = home?.id === id ? home.folder : markedFolder(root, file, entry.rootMarkers ?? []);
    return !marked && entry.requiresMarker ? [] : { id, name: entry.name ?? id, folder: marked ?? root };
  });
}
