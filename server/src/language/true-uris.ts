// A server names a file as an import did, which may be through a link. The page must know each file by one name.
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isRecord } from '../config/jsonc.ts';

export type Resolve = (path: string) => string;

export function trueUri(uri: string, resolve: Resolve): string {
  try {
    const path = fileURLToPath(uri);
    const real = resolve(path);
    return real === path ? uri : pathToFileURL(real).href;
  } catch {
    // It isn't a file on this machine.
    return uri;
  }
}

/** A file's path, which is equal for all spellings of its URI. Any other URI stays as it is. */
export function fileOf(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return uri;
  }
}

function distinct<T>(items: T[]): T[] {
  const keyOf = (item: T): string =>
    JSON.stringify(item, (key, value) =>
      /^(uri|targetUri)$/.test(key) && typeof value === 'string' ? fileOf(value) : value,
    );
  return [...new Map(items.map((item) => [keyOf(item), item])).values()];
}

/** For a `Location`, a `LocationLink`, a symbol, an item or a call of a hierarchy, or a list of them. */
export function withTrueLocations(result: unknown, resolve: Resolve): unknown {
  if (Array.isArray(result)) return distinct(result.map((item) => withTrueLocations(item, resolve)));
  if (!isRecord(result)) return result;
  const holder = ['location', 'from', 'to'].find((name) => isRecord(result[name]));
  if (holder) return { ...result, [holder]: withTrueLocations(result[holder], resolve) };
  const key = 'targetUri' in result ? 'targetUri' : 'uri';
  const uri = result[key];
  return typeof uri === 'string' ? { ...result, [key]: trueUri(uri, resolve) } : result;
}

/** For a `WorkspaceEdit`. A file that the server knows by two names gets each of its edits once. */
export function withTrueEdits(edit: unknown, resolve: Resolve): unknown {
  if (!isRecord(edit)) return edit;
  const files = new Map<string, { uri: string; edits: unknown[] }>();
  /** Gives the file's entry the first time, and adds to it after that. */
  const gather = (named: string, edits: unknown[]): { uri: string; edits: unknown[] } | undefined => {
    const uri = trueUri(named, resolve);
    const known = files.get(fileOf(uri));
    if (known) known.edits.splice(0, Infinity, ...distinct([...known.edits, ...edits]));
    else files.set(fileOf(uri), { uri, edits });
    return known ? undefined : files.get(fileOf(uri));
  };
  const { changes, documentChanges } = edit;
  if (Array.isArray(documentChanges)) {
    const named = new Set<string>();
    const mended = documentChanges.flatMap((change: unknown) => {
      if (!isRecord(change) || !isRecord(change.textDocument) || !Array.isArray(change.edits)) return [change];
      const uri = String(change.textDocument.uri);
      // A second change under one name follows the first, and is no repeat of it.
      if (named.has(uri)) return [{ ...change, textDocument: withTrueLocations(change.textDocument, resolve) }];
      named.add(uri);
      const file = gather(uri, change.edits);
      if (!file) return [];
      return [file.uri === uri ? change : { ...change, textDocument: { uri: file.uri, version: null } }];
    });
    return { ...edit, documentChanges: mended };
  }
  if (!isRecord(changes)) return edit;
  for (const [uri, edits] of Object.entries(changes)) if (Array.isArray(edits)) gather(uri, edits);
  return { ...edit, changes: Object.fromEntries([...files.values()].map(({ uri, edits }) => [uri, edits])) };
}
