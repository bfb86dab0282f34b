import type { ClientHttp2Session } from 'node:http2';
import type { Duplex } from 'node:stream';
import { text } from 'node:stream/consumers';
import type Docker from 'dockerode';
import { Failure } from '#shared/errors.ts';
import { within } from '../../../process/deadline.ts';
import { untilHealthy } from '../healthy.ts';
import type { OpenSpawner, Spawner, Spec } from '../spawner.ts';
import { createContainer, removeContainer } from './container.ts';
import { engineOf, failureOf, unless } from './engine.ts';
import { unframe } from './exec.ts';
import { ensureImage, LOCAL_IMAGE } from './image.ts';
import { connectThrough, openLink } from './link.ts';
import { containerOf, HUB_LABEL, labelsOf, nameOf, type Site, WORKSPACE_LABEL } from './site.ts';
import { tryIsolation } from './trial.ts';

const START_MS = 60_000;
/** A workspace can suspend its end of the link. */
const CONNECT_MS = 20_000;
/** For the gateway to write its drafts. */
const STOP_SECONDS = 5;
/** The exit code of a container whose gateway got SIGKILL. */
const KILLED = 137;

/** Why a container isn't running, or nothing if it is. */
export async function whyEnded(container: Docker.Container): Promise<Failure | undefined> {
  const state = (await container.inspect().catch(unless(404)))?.State;
  if (!state) return new Failure('wrong-state', 'The workspace is not running.');
  if (state.Running) return undefined;
  // The flag stays set once any process has been killed for memory, such as a debugged program long before.
  if (state.OOMKilled && state.ExitCode === KILLED)
    return new Failure('wrong-state', 'The workspace ran out of memory.');
  const log = await container.logs({ stdout: true, stderr: true, tail: 20 }).catch(() => undefined);
  const detail = Buffer.isBuffer(log) ? (await text(unframe().end(log))).trim().slice(-2000) : undefined;
  return new Failure('wrong-state', `The workspace's gateway ended with code ${state.ExitCode}.`, { detail });
}

/** A container and a volume for each workspace, found by their name. */
class DockerSpawner implements Spawner {
  readonly #site: Site;
  readonly #links = new Map<string, Promise<ClientHttp2Session>>();

  constructor(site: Site) {
    this.#site = site;
  }

  async start(spec: Spec, report: (step: string) => void, signal: AbortSignal): Promise<void> {
    const { engine, image } = this.#site;
    const { id } = spec;
    signal.throwIfAborted();
    try {
      await ensureImage(engine, image, report, signal);
      report('Creating the container');
      await this.stop(id);
      if (spec.throwawayMiB === undefined) await this.#ensureVolume(id);
      const container = await createContainer(this.#site, spec, ['stillpoint', 'hosted']);
      signal.throwIfAborted();
      await container.start();
      report('Starting the gateway');
      await this.#untilReady(id, signal);
    } catch (error) {
      // The first failure is the one to tell.
      await this.stop(id).catch(() => {});
      signal.throwIfAborted();
      throw failureOf(error, 'start the workspace');
    }
  }

  async running(): Promise<string[]> {
    const filters = { label: [`${HUB_LABEL}=${this.#site.hubId}`], status: ['running', 'paused'] };
    const containers = await this.#site.engine.listContainers({ all: true, filters }).catch((error: unknown) => {
      throw failureOf(error, 'list the workspaces');
    });
    return containers.flatMap(({ Labels }) => Labels[WORKSPACE_LABEL]?.match(/^[a-z0-9]+$/)?.[0] ?? []);
  }

  async connect(id: string): Promise<Duplex> {
    const attempt = this.#link(id).then(connectThrough);
    let failure = new Failure('disconnected', "The workspace's gateway does not answer.");
    try {
      const connection = await within(
        CONNECT_MS,
        attempt.then((made) => made ?? null),
      );
      if (connection) return connection;
      if (connection === undefined) this.#unlink(id);
    } catch (error) {
      failure = failureOf(error, 'reach the workspace');
    }
    throw (await whyEnded(containerOf(this.#site, id)).catch(() => undefined)) ?? failure;
  }

  async stop(id: string): Promise<void> {
    this.#unlink(id);
    const container = containerOf(this.#site, id);
    try {
      // Should it fail, removing still kills.
      await container.stop({ t: STOP_SECONDS }).catch(() => {});
      await removeContainer(this.#site, id);
    } catch (error) {
      throw failureOf(error, 'stop the workspace');
    }
  }

  async remove(id: string): Promise<void> {
    await this.stop(id);
    try {
      await this.#site.engine.getVolume(nameOf(this.#site, id)).remove().catch(unless(404));
    } catch (error) {
      throw failureOf(error, "delete the workspace's files");
    }
  }

  async close(): Promise<void> {
    for (const id of this.#links.keys()) this.#unlink(id);
  }

  async #ensureVolume(id: string): Promise<void> {
    const Name = nameOf(this.#site, id);
    if (await this.#site.engine.getVolume(Name).inspect().catch(unless(404))) return;
    await this.#site.engine.createVolume({ Name, Labels: labelsOf(this.#site, id) });
  }

  async #untilReady(id: string, signal: AbortSignal): Promise<void> {
    const ended = new AbortController();
    const connect = (): Promise<Duplex> =>
      this.connect(id).catch((error: Failure) => {
        if (error.problem.code === 'wrong-state') ended.abort(error);
        throw error;
      });
    await untilHealthy(connect, AbortSignal.any([signal, ended.signal]), START_MS);
  }

  #link(id: string): Promise<ClientHttp2Session> {
    const known = this.#links.get(id);
    if (known) return known;
    const opening = openLink(containerOf(this.#site, id));
    const forget = (): void => {
      if (this.#links.get(id) === opening) this.#links.delete(id);
    };
    opening.then((link) => link.on('goaway', forget).on('close', forget), forget);
    this.#links.set(id, opening);
    return opening;
  }

  #unlink(id: string): void {
    this.#links.get(id)?.then(
      (link) => link.destroy(),
      () => {},
    );
    this.#links.delete(id);
  }
}

export const openDocker: OpenSpawner = async ({ hubId, network, env, warn }) => {
  try {
    const engine = engineOf(env);
    const image = env.STILLPOINT_DOCKER_IMAGE || LOCAL_IMAGE;
    const podman = (await engine.version()).Components?.some(({ Name }) => Name === 'Podman Engine') === true;
    const site = { engine, hubId, image, podman };
    await ensureImage(engine, image, warn, new AbortController().signal);
    await tryIsolation(site, network);
    return new DockerSpawner(site);
  } catch (error) {
    throw failureOf(error, "run a container like a workspace's");
  }
};
