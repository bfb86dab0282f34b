import { createHash } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { Duplex } from 'node:stream';
import { Failure, messageOf, systemCode } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import { newId } from '../../../gateway/secrets.ts';
import { builtProgram } from '../../../installation.ts';
import { within } from '../../../process/deadline.ts';
import { untilHealthy } from '../healthy.ts';
import type { OpenSpawner, Spawner, Spec } from '../spawner.ts';
import { destroyGroup, findGroups, processesIn } from './cgroup-tree.ts';
import { deleteHome, prepareHome } from './homes.ts';
import { type Host, surveyHost } from './host.ts';
import { Launch } from './launch.ts';
import { connectSocket, handOverSocket } from './sockets.ts';
import { PASSED, refusal, trialCommand } from './trial.ts';

/** An id becomes part of paths. */
function checked(id: string): string {
  if (/^[a-z0-9]{16}$/.test(id)) return id;
  throw new Failure('bad-request', `"${id}" is not a workspace's id.`);
}

function explain(error: unknown): never {
  if (error instanceof Failure) throw error;
  throw new Failure(systemCode(error) === 'ENOSPC' ? 'disk-full' : 'tool-failed', `${messageOf(error)}.`);
}

/** A workspace is a cgroup, a socket and a home, each named after its id. Nothing else is remembered. */
class Sandboxes implements Spawner {
  readonly #host: Host;
  readonly #prefix: string;
  readonly #sockets: string;

  constructor(host: Host, hubId: string) {
    this.#host = host;
    this.#prefix = `stillpoint-${createHash('sha256').update(hubId).digest('hex').slice(0, 12)}-`;
    this.#sockets = join(host.folder, 'sockets');
  }

  async start(spec: Spec, report: (step: string) => void, signal: AbortSignal): Promise<void> {
    const { id } = spec;
    if (spec.caps.network && !this.#host.slirp) throw new Failure('forbidden', 'This hub gives workspaces no network.');
    if (spec.token.includes('\0')) throw new Failure('bad-request', 'A token may not hold a null character.');
    await this.stop(id);
    let launch: Launch | undefined;
    const over = new AbortController();
    const abort = (): void => over.abort(new Failure('wrong-state', 'The start was cancelled.'));
    signal.addEventListener('abort', abort);
    try {
      if (signal.aborted) abort();
      over.signal.throwIfAborted();
      report('Making the sandbox');
      const home = spec.throwawayMiB === undefined ? this.#home(id) : undefined;
      if (home) await prepareHome(home, this.#host.drop?.uid);
      const job = { ...spec, home, command: [process.execPath, builtProgram('stillpoint'), 'hosted'] };
      launch = await handOverSocket(this.#sockets, id, (fd) => new Launch(this.#host, this.#prefix + id, job, fd));
      const { prepared, ended } = launch;
      prepared
        .then(async () => {
          if (!over.signal.aborted) report('Starting the gateway');
          await ended;
          throw new Failure('tool-failed', "The workspace's gateway ended as it started.", { detail: launch?.said });
        })
        .catch((error) => over.abort(error));
      await untilHealthy(() => this.connect(id), over.signal, limits.sandboxStartMs);
      launch.release();
    } catch (error) {
      await launch?.abandon();
      await this.stop(id);
      explain(error);
    } finally {
      signal.removeEventListener('abort', abort);
    }
  }

  async running(): Promise<string[]> {
    const groups = await findGroups(this.#host.trees[0]?.mount ?? '', this.#prefix);
    const lists = await Promise.all(groups.map(processesIn)).catch(explain);
    const live = groups.filter((_, index) => lists[index]?.length);
    return live.map((folder) => basename(folder, '.scope').slice(this.#prefix.length));
  }

  async connect(id: string): Promise<Duplex> {
    return connectSocket(this.#sockets, checked(id)).catch((error) => {
      throw new Failure('disconnected', "The workspace's gateway can't be reached.", { detail: systemCode(error) });
    });
  }

  async stop(id: string): Promise<void> {
    await this.#destroy(this.#prefix + checked(id)).catch(explain);
    await rm(join(this.#sockets, id), { force: true }).catch(explain);
  }

  async remove(id: string): Promise<void> {
    await this.stop(id);
    await deleteHome(this.#home(id));
  }

  async close(): Promise<void> {}

  /** Makes a sandbox as a workspace's is made, and has it look around. */
  async trial(network: boolean): Promise<void> {
    const id = newId();
    const name = `stillpoint-trial-${id}`;
    const caps = { memoryMiB: 256, cpus: 1, processes: 64, network };
    const job = { id, token: '', caps, throwawayMiB: 1, home: undefined, command: await trialCommand(this.#host) };
    const launch = new Launch(this.#host, name, job, 'ignore');
    try {
      await within(limits.sandboxStartMs, Promise.all([launch.prepared, launch.ended]));
      if (!launch.said.includes(PASSED)) throw new Error(launch.said || 'It did not finish.');
    } catch (error) {
      throw await refusal(error, this.#host.bwrap);
    } finally {
      await launch.abandon();
      await this.#destroy(name);
    }
  }

  #home(id: string): string {
    return join(this.#host.folder, 'homes', id);
  }

  async #destroy(name: string): Promise<void> {
    for (const { mount } of this.#host.trees) {
      for (const folder of await findGroups(mount, name)) await destroyGroup(folder);
    }
  }
}

export const openSandbox: OpenSpawner = async (options) => {
  const sandboxes = new Sandboxes(await surveyHost(options).catch(explain), options.hubId);
  await sandboxes.trial(options.network);
  return sandboxes;
};
