import { api } from '../shell/api.ts';
import type { RunningServer } from './running.ts';

/** A setting as the server gets it, or `null`. */
export async function readServerSetting({ id, root }: RunningServer, key: string): Promise<unknown> {
  return (await api<{ value: unknown }>('language/setting', { id, folder: root, key })).value;
}

/** Writes a language server's setting, such as `Odoo.selectedProfile`, to the user's file. Servers are told of it. */
export async function setServerSetting(key: string, value: unknown): Promise<void> {
  await api('settings/server', {}, { key, value });
}
