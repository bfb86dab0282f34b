import type { Duplex } from 'node:stream';
import { Failure, messageOf } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import type { OpenSpawner, Spawner, Spec } from '../spawner.ts';
import { Api, allow } from './api.ts';
import { checkPermissions, checkPolicies } from './checks.ts';
import { endPod, launch } from './launch.ts';
import { LABEL, Objects, PORT, secretNameOf } from './objects.ts';
import { listPods, readPod } from './pods.ts';
import { connectSealed, type Door } from './sealed.ts';
import { readKubeconfig, readSettings } from './settings.ts';
import { addressOf, endOf, isLive } from './status.ts';
import { tryPolicies } from './trial.ts';

class KubernetesSpawner implements Spawner {
  private readonly api: Api;
  private readonly objects: Objects;
  private readonly startMs: number;
  /** Saves asking the API for each connection. A stale entry fails its handshake, and is looked up anew. */
  private readonly doors = new Map<string, Door>();

  constructor(api: Api, objects: Objects, startMs: number) {
    this.api = api;
    this.objects = objects;
    this.startMs = startMs;
  }

  async start(spec: Spec, report: (step: string) => void, signal: AbortSignal): Promise<void> {
    const claim = spec.throwawayMiB === undefined ? this.objects.claim(spec.id) : undefined;
    const plan = { pod: this.objects.workspace(spec), token: spec.token, claim, startMs: this.startMs };
    this.doors.set(spec.id, await launch(this.api, plan, report, signal));
  }

  async running(): Promise<string[]> {
    const pods = await listPods(this.api, this.objects.selector('workspace'));
    const ids = new Set(pods.filter(isLive).flatMap(({ metadata }) => metadata?.labels?.[LABEL.id] ?? []));
    for (const id of this.doors.keys()) if (!ids.has(id)) this.doors.delete(id);
    return [...ids];
  }

  async connect(id: string): Promise<Duplex> {
    const known = this.doors.get(id);
    const socket = known && (await connectSealed(known, limits.kubeConnectMs).catch(() => undefined));
    if (socket) return socket;
    this.doors.delete(id);
    const door = await this.find(id);
    this.doors.set(id, door);
    // The address is right now, so a slow handshake is a busy gateway.
    return connectSealed(door, limits.kubeRequestMs).catch((error: unknown) => {
      throw new Failure('disconnected', "The workspace's gateway doesn't answer.", { detail: messageOf(error) });
    });
  }

  async stop(id: string): Promise<void> {
    this.doors.delete(id);
    const pod = await readPod(this.api, this.objects.name(id));
    if (pod) await endPod(this.api, pod);
  }

  async remove(id: string): Promise<void> {
    await this.stop(id);
    const { api } = this;
    const claim = { namespace: api.namespace, name: this.objects.name(id) };
    await api
      .call('delete a volume claim', (how) => api.core.deleteNamespacedPersistentVolumeClaim(claim, how))
      .catch(allow(404));
  }

  async close(): Promise<void> {
    this.api.close();
  }

  private async find(id: string): Promise<Door> {
    const { api } = this;
    const pod = await readPod(api, this.objects.name(id));
    if (pod && !isLive(pod)) throw endOf(pod);
    const host = pod && addressOf(pod);
    if (!host) throw new Failure('wrong-state', "The workspace isn't running.");
    const secret = { namespace: api.namespace, name: secretNameOf(pod) };
    const { data } = await api.call('read a secret', (how) => api.core.readNamespacedSecret(secret, how));
    if (!data?.token) throw new Failure('wrong-state', `The Secret ${secret.name} has no token.`);
    return { host, port: PORT, token: Buffer.from(data.token, 'base64').toString() };
  }
}

export const openKubernetes: OpenSpawner = async (options) => {
  const settings = readSettings(options.env);
  const api = new Api(await readKubeconfig(options.env), settings.namespace);
  const objects = new Objects(options.hubId, settings);
  await checkPermissions(api);
  await checkPolicies(api, { network: options.network, trial: settings.trial });
  if (settings.trial) await tryPolicies(api, objects, settings.startMs, options);
  else options.warn('STILLPOINT_KUBE_NETWORK_TRIAL is off: nothing shows that this cluster enforces network policies.');
  return new KubernetesSpawner(api, objects, settings.startMs);
};
