import { createInterface } from 'node:readline';
import { nodePreload } from '../../installation.ts';
import { childEnvironment, type EnvironmentChanges } from '../../process/environment.ts';
import { Inspector } from '../inspector/inspector.ts';
import { ADDRESS_VARIABLE, type Greeting } from './contract.ts';
import { listen, newSecret } from './listener.ts';

/** A Node process under the launched program. It waits until it is told to run, or its inspector is closed. */
export interface Arrival extends Omit<Greeting, 'secret'> {
  inspector: Inspector;
}

function readGreeting(line: string, expected: string): Omit<Greeting, 'secret'> | undefined {
  try {
    const { secret, pid, script } = JSON.parse(line);
    return secret === expected && Number.isInteger(pid) && typeof script === 'string' ? { pid, script } : undefined;
  } catch {
    return undefined;
  }
}

/** Gives `env` with what makes each Node process that inherits it report to `onArrival`, until `close`. */
export async function awaitProcesses(
  env: EnvironmentChanges,
  onArrival: (arrival: Arrival) => void,
): Promise<{ env: EnvironmentChanges; close(): void }> {
  const secret = newSecret();
  const { port, close } = await listen((socket, trust) => {
    const lines = createInterface(socket).on('error', () => {});
    lines.once('line', (line) => {
      const greeting = readGreeting(line, secret);
      if (!greeting) return void socket.destroy();
      trust();
      const inspector = new Inspector({
        listen: (onMessage, onClose) => {
          // A process that is killed may leave half a line.
          lines.on('line', (text) => socket.readableEnded || onMessage(text));
          socket.on('close', onClose);
        },
        send: (text) => void socket.write(`${text}\n`),
        close: () => socket.destroySoon(),
      });
      onArrival({ ...greeting, inspector });
    });
  });
  // Ours goes first, so that the program's own preloads can be debugged.
  const options = [`--require "${nodePreload.replace(/["\\]/g, '\\$&')}"`, childEnvironment(env).NODE_OPTIONS];
  return { env: { ...env, NODE_OPTIONS: options.join(' ').trim(), [ADDRESS_VARIABLE]: `${port} ${secret}` }, close };
}
