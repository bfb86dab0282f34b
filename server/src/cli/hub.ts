import { Failure } from '#shared/errors.ts';
import type { HubSettings } from '../hub/settings.ts';
import { hubUsage, readHubCommand } from './hub-settings.ts';
import { closeOnInterrupt } from './signals.ts';

async function serve(settings: HubSettings): Promise<void> {
  const hub = await (await import('../hub/hub.ts')).startHub(settings);
  closeOnInterrupt(hub.close);
  console.log(`Stillpoint hub is ready at ${hub.link}`);
}

export async function hub(args: string[], env: NodeJS.ProcessEnv): Promise<void> {
  const { settings, positionals, help, admin } = readHubCommand(args, env);
  const [command, argument, extra] = positionals;
  if (help) return void process.stdout.write(hubUsage);
  if (admin && command !== 'invite') throw new Failure('bad-request', '--admin is an option of stillpoint hub invite.');
  if (command === undefined) return serve(settings);
  const { copyDatabase, printInvitation } = await import('./hub-upkeep.ts');
  if (command === 'invite' && extra === undefined) return printInvitation(settings, argument, admin);
  if ((command === 'backup' || command === 'restore') && argument && extra === undefined)
    return copyDatabase(settings, command, argument);
  throw new Failure('bad-request', 'Use it as: stillpoint hub [invite [EMAIL] [--admin] | backup FILE | restore FILE]');
}
