// A stand-in for a gateway that its workspace has taken over. It lies where `lies` says, and leaves the rest to a real one.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { stillpoint } from '../../server/test/support/processes.ts';

const TOKEN = 'the-token-of-the-real-gateway-behind';

/**
 * Gives a spawner, all of whose workspaces are this one gateway and so claim one id. `lies` has, by path, a function of
 * the response that answers in the real one's place. A socket whose path is in `refused` is dropped.
 */
export async function hostileGateway(home, lies) {
  const socketPath = join(home, 'gateway.sock');
  const env = { PATH: process.env.PATH, HOME: home, STILLPOINT_TOKEN: TOKEN, STILLPOINT_LISTEN: socketPath };
  const real = spawn(stillpoint[0], [stillpoint[1], 'hosted'], { env, stdio: ['ignore', 'pipe', 'inherit'] });
  await once(real.stdout, 'data');
  const [seen, refused, running] = [[], new Set(), new Set()];
  const passed = (asked) => {
    seen.push(asked.headers);
    return { ...asked.headers, authorization: `Bearer ${TOKEN}` };
  };
  const server = createServer((asked, response) => {
    const headers = passed(asked);
    response.setHeader('set-cookie', 'planted=1; Path=/');
    const lie = lies[asked.url.split('?')[0]];
    if (lie) return lie(response);
    const onward = request({ socketPath, path: asked.url, method: asked.method, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    asked.pipe(onward.on('error', () => response.destroy()));
  });
  server.on('upgrade', (asked, socket) => {
    if (refused.has(asked.url.split('?')[0])) return socket.destroy();
    const onward = connect(socketPath);
    const lines = Object.entries(passed(asked)).map(([name, value]) => `${name}: ${value}\r\n`);
    onward.write(`GET ${asked.url} HTTP/1.1\r\n${lines.join('')}\r\n`);
    socket.on('error', () => onward.destroy()).pipe(onward);
    onward.on('error', () => socket.destroy()).pipe(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const spawner = {
    start: async ({ id }) => void running.add(id),
    running: async () => [...running],
    connect: async () => connect(server.address().port, '127.0.0.1'),
    stop: async (id) => void running.delete(id),
    remove: async (id) => void running.delete(id),
    close: async () => {
      server.close().closeAllConnections();
      real.kill();
      await once(real, 'exit');
    },
  };
  return { spawner, seen, refused };
}
