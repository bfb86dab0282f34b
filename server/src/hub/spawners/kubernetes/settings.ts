import { dirname } from 'node:path';
import { KubeConfig } from '@kubernetes/client-node';
import { Failure, messageOf } from '#shared/errors.ts';
import { readSettings as readText } from '../../../config/reading.ts';

export interface Settings {
  namespace: string;
  image: string;
  storageClass: string | undefined;
  storageSize: string;
  scratchSize: string;
  runtimeClass: string | undefined;
  /** The part of a workspace's memory and CPU caps that the scheduler sets aside for it. */
  reserve: number;
  trial: boolean;
  startMs: number;
}

const NAME = [/^[a-z0-9]([-.a-z0-9]*[a-z0-9])?$/, 'a Kubernetes name'] as const;
const SIZE = [/^[1-9]\d*[MGT]i$/, 'a size such as 512Mi or 10Gi'] as const;

export function readSettings(env: NodeJS.ProcessEnv): Settings {
  const read = (key: string, pattern: RegExp, wanted: string): string | undefined => {
    const value = env[`STILLPOINT_KUBE_${key}`] || undefined;
    if (value === undefined || pattern.test(value)) return value;
    throw new Failure('bad-request', `STILLPOINT_KUBE_${key} must be ${wanted}, not "${value}".`);
  };
  const image = read('IMAGE', /^\S+$/, "an image's name");
  if (!image) throw new Failure('bad-request', 'Set STILLPOINT_KUBE_IMAGE to the image that workspaces are to run.');
  return {
    image,
    namespace: read('NAMESPACE', ...NAME) ?? 'stillpoint-workspaces',
    storageClass: read('STORAGE_CLASS', ...NAME),
    storageSize: read('STORAGE_SIZE', ...SIZE) ?? '10Gi',
    scratchSize: read('SCRATCH_SIZE', ...SIZE) ?? '2Gi',
    runtimeClass: read('RUNTIME_CLASS', ...NAME),
    reserve: Number(read('RESERVE_PERCENT', /^([1-9]\d?|100)$/, 'a whole number from 1 to 100') ?? 25) / 100,
    trial: read('NETWORK_TRIAL', /^(on|off)$/, '"on" or "off"') !== 'off',
    startMs: Number(read('START_SECONDS', /^[1-9]\d{0,3}$/, 'a whole number from 1 to 9999') ?? 600) * 1000,
  };
}

/** Never `~/.kube/config` unasked: whichever cluster was used last is no place to start other people's code. */
export async function readKubeconfig(env: NodeJS.ProcessEnv): Promise<KubeConfig> {
  const config = new KubeConfig();
  const file = env.STILLPOINT_KUBE_CONFIG;
  if (file) {
    try {
      const found = await readText(file);
      if (!found) throw new Error('there is no such file');
      if (found.doubtful) throw new Error('it is in an unknown encoding. Save it as UTF-8');
      config.loadFromString(found.text);
      config.makePathsAbsolute(dirname(file));
      if (!config.getCurrentCluster()) throw new Error('it has no current context');
    } catch (error) {
      // The lines after the first quote the file, which holds credentials.
      const [cause] = messageOf(error).split('\n');
      throw new Failure('bad-request', `STILLPOINT_KUBE_CONFIG names ${file}, which can't be used: ${cause}.`);
    }
  } else if (env.KUBERNETES_SERVICE_HOST) config.loadFromCluster();
  else throw new Failure('bad-request', 'The hub is not in a pod. Set STILLPOINT_KUBE_CONFIG to a kubeconfig file.');
  return config;
}
