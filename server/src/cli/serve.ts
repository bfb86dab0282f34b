import { realpath, stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { isWorkspaceFile } from '#shared/launch/paths.ts';
import { failureAt } from '../config/jsonc.ts';
import { isInside } from '../files/roots.ts';
import { Workspace } from '../files/workspace.ts';
import { type GatewayOptions, startGateway } from '../gateway/gateway.ts';
import { forgetToken } from '../process/environment.ts';
import { copyExamples, FIRST_EXAMPLE, firstBreakpoints } from './examples.ts';
import { DEFAULT_PORT, type Settings } from './settings.ts';
import { closeOnInterrupt } from './signals.ts';
import { warn } from './warn.ts';

type Paths = GatewayOptions['paths'];

/** What to open, and the file to show in it. */
async function target({ positionals, stateDir }: Settings): Promise<{ paths: Paths; file?: string }> {
  const [path, ...others] = positionals;
  if (path === undefined) return { paths: [await copyExamples(stateDir)], file: FIRST_EXAMPLE };
  const found = others.length > 0 || isWorkspaceFile(path) ? undefined : await stat(path).catch(() => undefined);
  if (!found?.isFile()) return { paths: [path, ...others] };
  // A link may lead out of its own folder.
  const [real, folder] = await Promise.all([realpath(path), realpath(dirname(path))]);
  return isInside(folder, real)
    ? { paths: [folder], file: basename(path) }
    : { paths: [dirname(real)], file: basename(real) };
}

export async function serve(settings: Settings): Promise<void> {
  forgetToken(settings.token);
  const { paths, file } = await target(settings);
  for (const problem of (await Workspace.open(...paths)).missing) warn(failureAt(problem).message);
  const port = { port: settings.port ?? DEFAULT_PORT, orAnyPort: settings.port === undefined };
  const { url, store, close } = await startGateway({ ...settings, ...port, paths, warn });
  if (settings.positionals.length === 0 && store.isNew) store.update({ breakpoints: await firstBreakpoints(paths[0]) });
  if (file) url.searchParams.set('file', file);
  closeOnInterrupt(close);

  console.log(`Stillpoint is ready at ${url}`);
  if (!settings.open) return;
  const { default: open } = await import('open');
  await open(url.href).catch(() => warn('No browser could be opened. Open the address above yourself.'));
}
