import type { Quota } from '#shared/hub/accounts.ts';
import { shownHost } from '../gateway/host-names.ts';
import type { Caps } from './spawners/spawner.ts';

export interface OidcSettings {
  issuer: URL;
  clientId: string;
  clientSecret: string | undefined;
  /** A list that isn't empty must be met. */
  domains: string[];
  groups: string[];
  groupsClaim: string;
  scopes: string[];
  label: string;
}

export interface HubSettings {
  port: number;
  host: string;
  /** Starts and ends with a slash. */
  basePath: string;
  /** The hub's own folder. */
  stateDir: string;
  /** Ends with the base path. */
  publicUrl: URL | undefined;
  allowedHosts: string[];
  trustedProxies: string[];
  previewUrl: string | undefined;
  spawner: 'sandbox' | 'docker' | 'kubernetes';
  caps: Caps;
  idleMinutes: number;
  /** For users who have none of their own. */
  quota: Quota;
  auditDays: number;
  logLevel: 'debug' | 'info' | 'warn' | 'error';
  oidc: OidcSettings | undefined;
  metricsToken: string | undefined;
  databaseUrl: string | undefined;
  /** Holds the spawners' own settings. */
  env: NodeJS.ProcessEnv;
}

/** The address to print for a hub that listens on `port`. */
export function addressOf({ publicUrl, host, basePath }: HubSettings, port: number): URL {
  return new URL(publicUrl ?? `http://${shownHost(host)}:${port}${basePath}`);
}
