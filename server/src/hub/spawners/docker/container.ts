import type Docker from 'dockerode';
import { HOME, type Spec } from '../spawner.ts';
import { statusOf, unless } from './engine.ts';
import { ensureNetwork, networkOf, releaseNetwork } from './network.ts';
import { containerOf, labelsOf, nameOf, type Site } from './site.ts';

/** Apart from `/tmp`, which people empty. */
const SOCKET_FOLDER = '/run/stillpoint';
export const GATEWAY_SOCKET = `${SOCKET_FOLDER}/gateway.sock`;

const MiB = 2 ** 20;
export const CPU_PERIOD = 100_000;

/** Engines mount a tmpfs `noexec` unless told, and programs are built in these. */
const tmpfs = (bytes: number): string => `rw,exec,nosuid,nodev,mode=1777,size=${Math.ceil(bytes)}`;

/** Every place that can be written. What lies in memory counts towards the memory cap too. */
function storage(volume: string, { caps, throwawayMiB }: Spec): Docker.HostConfig {
  // Unless told, podman mounts a `/var/tmp` of no set size.
  const always = { [SOCKET_FOLDER]: tmpfs(1), '/var/tmp': 'ro' };
  if (throwawayMiB === undefined)
    return { Binds: [`${volume}:${HOME}`], Tmpfs: { ...always, '/tmp': tmpfs((caps.memoryMiB * MiB) / 2) } };
  const share = (throwawayMiB * MiB) / 16;
  return { Tmpfs: { ...always, [HOME]: tmpfs(10 * share), '/tmp': tmpfs(5 * share) }, ShmSize: Math.ceil(share) };
}

export async function createContainer(site: Site, spec: Spec, command: string[]): Promise<Docker.Container> {
  const { id, token, caps, lifeSeconds } = spec;
  const name = nameOf(site, id);
  const body: Docker.ContainerCreateOptions = {
    Image: site.image,
    // As the first process, `timeout` can't be stopped or killed from inside, and its end is the container's.
    Entrypoint: lifeSeconds ? ['timeout', '--signal=KILL', `${lifeSeconds}`, 'tini', '-s', '--'] : ['tini', '--'],
    Cmd: command,
    User: '1000:1000',
    Hostname: 'workspace',
    WorkingDir: HOME,
    Env: [`HOME=${HOME}`, `STILLPOINT_TOKEN=${token}`, `STILLPOINT_LISTEN=${GATEWAY_SOCKET}`],
    // Compose labels the images that it builds, and mustn't take their containers for its own.
    Labels: { ...labelsOf(site, id), 'com.docker.compose.project': '' },
    HostConfig: {
      ...storage(name, spec),
      NetworkMode: caps.network ? networkOf(site, id) : 'none',
      // Debuggers need none: a process may trace its own children.
      CapDrop: ['ALL'],
      SecurityOpt: ['no-new-privileges'],
      ReadonlyRootfs: true,
      IpcMode: 'private',
      // An engine may be set to put an init of its own first, behind which `timeout` could be suspended.
      Init: false,
      Memory: caps.memoryMiB * MiB,
      // This is memory and swap together.
      MemorySwap: caps.memoryMiB * MiB,
      CpuPeriod: CPU_PERIOD,
      CpuQuota: Math.round(caps.cpus * CPU_PERIOD),
      PidsLimit: caps.processes,
      LogConfig: { Type: 'json-file', Config: { 'max-size': '1m' } },
      // So that `/sys/fs/cgroup` shows the container's own limits, whatever the engine's default.
      ...{ CgroupnsMode: 'private' },
    },
  };
  if (caps.network) await ensureNetwork(site, id);
  // Given one object, dockerode would repeat all of it, the token too, in the URL, which engines log.
  return site.engine.createContainer({ name, ...{ _query: { name }, _body: body } });
}

/** Kills whatever still runs in it. */
export async function removeContainer(site: Site, id: string): Promise<void> {
  const container = containerOf(site, id);
  try {
    await container.remove({ force: true, v: true });
  } catch (error) {
    // Another replica is removing it.
    if (statusOf(error) === 409) await container.wait({ condition: 'removed' }).catch(unless(404));
    else unless(404)(error);
  }
  await releaseNetwork(site, id);
}
