// Each port of each workspace has a host name of its own: `ID-PORT` in place of the preview URL's star.
import { Failure } from '#shared/errors.ts';
import { isLoopback } from '../../gateway/host-names.ts';
import type { HubSettings } from '../settings.ts';

export interface App {
  id: string;
  port: number;
}

/** Checks the setting, and gives it as an origin. */
export function readPreviewUrl(text: string): string {
  const named = text.replace('://*.', '://star.');
  const plain = /^https?:\/\/\*(\.[a-z\d-]+)+(:\d+)?\/?$/i.test(text) && URL.canParse(named);
  if (plain) return new URL(named).origin.replace('star', '*');
  throw new Failure('bad-request', `--preview-url must be like https://*.preview.example.com, not "${text}".`);
}

export function portOf(text: string | undefined): number | undefined {
  return /^[1-9]\d*$/.test(text ?? '') && Number(text) <= 65535 ? Number(text) : undefined;
}

/** The app that a request's host name stands for, if any. */
export function appAt({ previewUrl = 'http://*.localhost' }: HubSettings, hostname: string): App | undefined {
  const [, id, digits, domain] = /^([a-z\d]{16})-(\d+)(\..+)$/.exec(hostname.toLowerCase()) ?? [];
  const port = portOf(digits);
  return id && port && domain === /\*([^:]+)/.exec(previewUrl)?.[1] ? { id, port } : undefined;
}

/** `hub` is the hub's address as the browser has it. */
export function originOf({ previewUrl }: HubSettings, hub: URL, { id, port }: App): URL {
  // Browsers take every name under `localhost` to be their own machine.
  if (!previewUrl && !isLoopback(hub.hostname))
    throw new Failure(
      'unsupported',
      "Previews aren't set up on this hub. Its administrator can give them a wildcard domain with --preview-url.",
    );
  return new URL((previewUrl ?? `${hub.protocol}//*.localhost:${hub.port}`).replace('*', `${id}-${port}`));
}
