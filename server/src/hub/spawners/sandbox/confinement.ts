import { constants, existsSync } from 'node:fs';
import { access, mkdir, readFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Failure, messageOf, systemCode } from '#shared/errors.ts';
import type { Caps } from '../spawner.ts';
import { CONTROLLERS, folderOf, setValue, type Tree } from './cgroup-tree.ts';

/** A way to put a new process in a capped cgroup of its own. */
export interface Confinement {
  /** What the process is started through. */
  wrapper(name: string, caps: Caps): string[];
  env: Record<string, string>;
  /** Resolves once the process, which is waiting, is under the caps. */
  confine(pid: number, name: string, caps: Caps): Promise<void>;
}

const PERIOD_US = 100_000;
/** Where the hub moves itself, since a version 2 cgroup can't both hold processes and cap its children. */
const LEAF = 'hub';

const bytesOf = ({ memoryMiB }: Caps): number => Math.round(memoryMiB) * 2 ** 20;
const percentOf = ({ cpus }: Caps): number => Math.max(1, Math.round(cpus * 100));

function valuesFor({ controller }: Tree, caps: Caps): Record<string, string | number> {
  const quota = (percentOf(caps) * PERIOD_US) / 100;
  const pids = { 'pids.max': caps.processes };
  if (!controller) {
    return { ...pids, 'memory.max': bytesOf(caps), 'memory.swap.max': 0, 'cpu.max': `${quota} ${PERIOD_US}` };
  }
  const memory = { 'memory.limit_in_bytes': bytesOf(caps), 'memory.memsw.limit_in_bytes': bytesOf(caps) };
  const cpu = { 'cpu.cfs_period_us': PERIOD_US, 'cpu.cfs_quota_us': quota };
  return { pids, memory: { ...memory, 'memory.swappiness': 0 }, cpu }[controller];
}

function noCgroups(cause: string): Failure {
  const message =
    `The hub can't cap what workspaces use: ${cause}. It needs a cgroup with the cpu, memory and pids controllers. ` +
    'With systemd, let its user linger and log in again; without, name a cgroup that the user owns in ' +
    'STILLPOINT_SANDBOX_CGROUP. See docs/deploy-sandbox.md.';
  return new Failure('unsupported', message, { remedy: 'sudo loginctl enable-linger "$USER"' });
}

/** Makes cgroups itself, under a parent in each tree. */
function beneath(parents: { tree: Tree; parent: string }[]): Confinement {
  return {
    wrapper: () => [],
    env: {},
    async confine(pid, name, caps) {
      for (const { tree, parent } of parents) {
        const folder = join(parent, name);
        await mkdir(folder);
        for (const [file, value] of Object.entries(valuesFor(tree, caps))) {
          // A kernel that doesn't account for swap has no file for it.
          if (!/swap|memsw/.test(file) || existsSync(join(folder, file))) await setValue(folder, file, value);
        }
        await setValue(folder, 'cgroup.procs', pid);
      }
    },
  };
}

/** Has systemd make a scope for each, which owes nothing to the hub's own unit or login. */
function inScopes(tree: Tree, runtimeDir: string | undefined): Confinement {
  return {
    wrapper: (name, caps) => [
      ...['systemd-run', ...(runtimeDir ? ['--user'] : []), '--scope', '--quiet', '--collect', `--unit=${name}`],
      // Without delegation, systemd ends the whole scope when the kernel kills one process for its memory.
      ...['--slice=stillpoint', '-pDelegate=yes', `-pTasksMax=${caps.processes}`, `-pCPUQuota=${percentOf(caps)}%`],
      ...[`-pMemoryMax=${bytesOf(caps)}`, '-pMemorySwapMax=0'],
    ],
    env: runtimeDir ? { XDG_RUNTIME_DIR: runtimeDir } : {},
    async confine(pid, name) {
      while ((await readFile(`/proc/${pid}/comm`, 'utf8')) !== 'sh\n') await sleep(5);
      const folder = await folderOf(pid, tree);
      if (basename(folder) !== `${name}.scope`) throw noCgroups(`systemd left a workspace in ${folder}`);
      // systemd accepts a cap for which it has no controller, and ignores it.
      for (const controller of CONTROLLERS) {
        if (/^\d/.test(await readFile(join(folder, `${controller}.max`), 'utf8').catch(() => ''))) continue;
        throw new Failure('unsupported', `systemd does not give the hub's user the ${controller} controller.`, {
          remedy: 'sudo systemctl edit user@.service  # add "Delegate=cpu memory pids" under [Service], and reboot',
        });
      }
    },
  };
}

async function passControllersDown(parent: string, own: string): Promise<void> {
  const present = (await readFile(join(parent, 'cgroup.controllers'), 'utf8')).split(/\s/);
  const missing = CONTROLLERS.filter((name) => !present.includes(name));
  if (missing.length > 0) throw new Error(`it has no ${missing.join(' or ')} controller`);
  const enable = (): Promise<void> => setValue(parent, 'cgroup.subtree_control', `+${CONTROLLERS.join(' +')}`);
  await enable().catch(async (error) => {
    if (systemCode(error) !== 'EBUSY') throw error;
    if (own === parent) {
      await mkdir(join(parent, LEAF), { recursive: true });
      await setValue(join(parent, LEAF), 'cgroup.procs', process.pid);
    }
    await enable().catch(() => Promise.reject(new Error('other processes are in it')));
  });
}

/** Takes the cgroup that is named, else systemd's scopes, else the cgroup that the hub is in. */
export async function chooseConfinement(trees: Tree[], env: NodeJS.ProcessEnv): Promise<Confinement> {
  const [first] = trees;
  if (!first) throw noCgroups('the controllers are not all mounted');
  const named = env.STILLPOINT_SANDBOX_CGROUP;
  if (!named && !first.controller) {
    const uid = process.getuid?.();
    const runtimeDir = env.XDG_RUNTIME_DIR || `/run/user/${uid}`;
    if (uid === 0 && existsSync('/run/systemd/system')) return inScopes(first, undefined);
    if (uid !== 0 && existsSync(join(runtimeDir, 'systemd/private'))) return inScopes(first, runtimeDir);
  }
  const parents = trees.map(async (tree) => {
    const own = await folderOf(process.pid, tree);
    const usual = !tree.controller && basename(own) === LEAF ? dirname(own) : own;
    const parent = named ? join(tree.mount, named) : usual;
    try {
      await access(parent, constants.W_OK);
      if (!tree.controller) await passControllersDown(parent, own);
    } catch (error) {
      throw noCgroups(`it can't make cgroups in ${parent} (${systemCode(error) ?? messageOf(error)})`);
    }
    return { tree, parent };
  });
  return beneath(await Promise.all(parents));
}
