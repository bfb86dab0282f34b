import { api } from '../shell/api.ts';

/** Writes a language server's setting, such as `Odoo.selectedProfile`, to the user's file. Servers are told of it. */
export async function setServerSetting(key: string, value: unknown): Promise<void> {
  await api('settings/server', {}, { key, value });
}
