import { Failure, problemOf } from '#shared/errors.ts';
import type { Start } from '../launch/start.ts';
import { type Tree, ticketIn } from './tree.ts';

/** Answers the `launch` or `attach` of a child session. `trust` is called once it has shown its secret. */
export async function join(start: Start, args: object, tree: Tree, trust: () => void): Promise<void> {
  const { client } = start;
  const child = tree.claim(ticketIn(args)?.secret ?? '');
  if (!child)
    throw new Failure('not-found', 'That process or thread is not waiting for a session. Start its parent again.');
  trust();
  const { name, inspector, pid } = child;
  const { heritage } = tree;
  // One that has left us is on its way out, and a signal would change its exit code.
  start.hold(async (terminate) => (terminate && inspector.isOpen ? child.end() : child.release()));
  try {
    await start.debug({ ...child, isThread: pid === undefined }, heritage, tree);
    if (pid) client.tell('process', { name, systemProcessId: pid, isLocalProcess: true, startMethod: 'attach' });
  } catch (error) {
    child.release();
    // One that ended before its session began is no failure.
    if (problemOf(error).code !== 'disconnected') throw error;
  }
  client.tell('initialized', undefined);
  void inspector.closed.then(() => setImmediate(() => client.tell('terminated', undefined)));
}
