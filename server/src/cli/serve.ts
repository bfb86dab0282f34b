import { realpath, stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { Failure, systemCode } from '#shared/errors.ts';
import { isWorkspaceFile } from '#shared/launch/paths.ts';
import { failureAt } from '../config/jsonc.ts';
import { isInside, Workspace } from '../files/workspace.ts';
import { type Gateway, type GatewayOptions, startGateway } from '../gateway/gateway.ts';
import { copyExamples, FIRST_EXAMPLE, firstBreakpoints } from './examples.ts';
import { DEFAULT_PORT, type Settings } from './settings.ts';

type Paths = GatewayOptions['paths'];

function warn(message: string): void {
  console.error(`stillpoint: ${message}`);
}

async function listen(settings: Settings, paths: Paths, port: number): Promise<Gateway> {
  try {
    return await startGateway({ ...settings, paths, port, warn });
  } catch (error) {
    const code = systemCode(error);
    if (code === 'EADDRINUSE' && settings.port === undefined && port !== 0) return listen(settings, paths, 0);
    if (code === 'EADDRINUSE')
      throw new Failure('bad-request', `Port ${port} is taken. Choose another with --port; 0 takes any free one.`);
    if (code === 'EADDRNOTAVAIL' || code === 'ENOTFOUND' || code === 'EAI_AGAIN') {
      throw new Failure('bad-request', `--host ${settings.host} is not an address of this machine.`);
    }
    throw error;
  }
}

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
  const { paths, file } = await target(settings);
  for (const problem of (await Workspace.open(...paths)).missing) warn(failureAt(problem).message);
  const gateway = await listen(settings, paths, settings.port ?? DEFAULT_PORT);
  const { url, store } = gateway;
  if (settings.positionals.length === 0 && store.isNew) store.update({ breakpoints: await firstBreakpoints(paths[0]) });
  if (file) url.searchParams.set('file', file);

  let closing = false;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      // Under npm, one Ctrl+C arrives twice. Closing is bounded, so the second changes nothing.
      if (!closing) void gateway.close().finally(() => process.exit(0));
      closing = true;
    });
  }

  console.log(`Stillpoint is ready at ${url}`);
  if (!settings.open) return;
  const { default: open } = await import('open');
  await open(url.href).catch(() => warn('No browser could be opened. Open the address above yourself.'));
}
