import { fileURLToPath } from 'node:url';

const program = fileURLToPath(new URL('../support/scripted-server.js', import.meta.url));

/** A server's entry. `scenario` is data, or the path of a module: see `scripted-server.js`. */
export function scriptedServer(scenario = {}, more = {}) {
  const argument = typeof scenario === 'string' ? scenario : JSON.stringify(scenario);
  return { command: process.execPath, args: [program, argument], ...more };
}
