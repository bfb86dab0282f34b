import type { AddressInfo } from 'node:net';
import type { FastifyInstance } from 'fastify';
import { Failure, systemCode } from '#shared/errors.ts';

export interface Address {
  host: string;
  port: number;
  /** Any free port will do if that one is taken. */
  orAnyPort?: boolean;
}

/** Gives the port that it listens on. */
export async function listen(app: FastifyInstance, { host, port, orAnyPort }: Address): Promise<number> {
  try {
    await app.listen({ host, port });
  } catch (error) {
    const code = systemCode(error) ?? '';
    if (code === 'EADDRINUSE' && orAnyPort) return listen(app, { host, port: 0 });
    if (code === 'EADDRINUSE' || code === 'EACCES') {
      const why = code === 'EACCES' ? 'not open to this user' : 'taken';
      throw new Failure('bad-request', `Port ${port} is ${why}. Choose another with --port; 0 takes any free one.`);
    }
    if (['EADDRNOTAVAIL', 'ENOTFOUND', 'EAI_AGAIN'].includes(code))
      throw new Failure('bad-request', `--host ${host} is not an address of this machine.`);
    throw error;
  }
  return (app.server.address() as AddressInfo).port;
}
