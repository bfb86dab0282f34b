import { stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { Failure, systemCode } from '#shared/errors.ts';
import { type Gateway, startGateway } from '../gateway/gateway.ts';
import { copyExamples, FIRST_EXAMPLE, firstBreakpoints } from './examples.ts';
import { DEFAULT_PORT, type Settings } from './settings.ts';

function warn(message: string): void {
  console.error(`stillpoint: ${message}`);
}

async function listen(settings: Settings, folder: string, port: number): Promise<Gateway> {
  try {
    return await startGateway({ ...settings, paths: [folder], port, warn });
  } catch (error) {
    const code = systemCode(error);
    if (code === 'EADDRINUSE' && settings.port === undefined && port !== 0) return listen(settings, folder, 0);
    if (code === 'EADDRINUSE')
      throw new Failure('bad-request', `Port ${port} is taken. Choose another with --port; 0 takes any free one.`);
    if (code === 'EADDRNOTAVAIL' || code === 'ENOTFOUND' || code === 'EAI_AGAIN') {
      throw new Failure('bad-request', `--host ${settings.host} is not an address of this machine.`);
    }
    throw error;
  }
}

/** The folder to open, and the file to show in it. */
async function target({ positionals, stateDir }: Settings): Promise<{ folder: string; file?: string }> {
  const [path, ...others] = positionals;
  if (path === undefined) return { folder: await copyExamples(stateDir), file: FIRST_EXAMPLE };
  if (others.length > 0 || path.endsWith('.code-workspace')) {
    throw new Failure('unsupported', 'This version opens one folder at a time. Name one folder.');
  }
  const found = await stat(path).catch(() => undefined);
  return found?.isFile() ? { folder: dirname(path), file: basename(path) } : { folder: path };
}

export async function serve(settings: Settings): Promise<void> {
  const { folder, file } = await target(settings);
  const gateway = await listen(settings, folder, settings.port ?? DEFAULT_PORT);
  const { url, store } = gateway;
  if (settings.positionals.length === 0 && store.isNew) store.update({ breakpoints: await firstBreakpoints(folder) });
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
