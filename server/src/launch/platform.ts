import { isRecord } from '../config/jsonc.ts';

export const PLATFORMS = ['linux', 'osx', 'windows'];
/** The section that applies: that of the gateway's machine, not the browser's. */
export const PLATFORM = { darwin: 'osx', win32: 'windows' }[process.platform as string] ?? 'linux';

/** An entry with this platform's section laid over it, and without the others. */
export function forPlatform(entry: unknown): unknown {
  if (!isRecord(entry)) return entry;
  const common = Object.fromEntries(Object.entries(entry).filter(([key]) => !PLATFORMS.includes(key)));
  const own = entry[PLATFORM];
  return isRecord(own) ? { ...common, ...own } : common;
}
