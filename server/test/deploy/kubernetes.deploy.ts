// The spawner's own pods, run by `podman kube play` on the real image, on a network that leads nowhere.
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { describeProblem } from '#shared/errors.ts';
import { openKubernetes } from '../../src/hub/spawners/kubernetes/kubernetes.ts';
import { specWith, unique } from '../hub/inside.ts';
import { ApiServer } from '../hub/kubernetes/api-server.ts';
import { problem } from '../hub/kubernetes/cluster.ts';
import { kubelet } from '../hub/kubernetes/kubelet.ts';
import { spawnerSuite } from '../hub/spawner-suite.ts';
import { shorten } from '../limits/edges.ts';
import { makeFolders } from '../support/folders.ts';
import { image } from './image.ts';
import { podman, run } from './podman.ts';

const network = `kube-${unique()}`;
const folders = makeFolders();
const api = new ApiServer();
let stop = null;
let bridge = null;
let subnet = null;

/** While the bridge is down, a call to a pod's address must fail here, and not leave by the default route. */
const fence = (verb) => run('ip', ['route', verb, 'unreachable', subnet, 'metric', '4000']);

/** An internal network gives the host no address of its own. */
async function reach(address) {
  await run('ip', ['address', 'replace', subnet.replace(/0\/24$/, '254/24'), 'dev', bridge]);
  expect(await run('ip', ['route', 'get', address])).toContain(`${address} dev ${bridge} `);
  return address;
}

/** Podman knows nothing of `fsGroup`, `subPath` or memory volumes, so it is given what the kubelet made of them. */
async function play({ apiVersion, kind, metadata, spec }, { env, mounts }) {
  const name = `pod-${unique()}`;
  const container = {
    ...spec.containers[0],
    env: Object.entries(env).map(([name, value]) => ({ name, value })),
    volumeMounts: mounts.map(({ mountPath, readOnly }, index) => ({ name: `v${index}`, mountPath, readOnly })),
  };
  const volumes = mounts.map(({ path }, index) => ({ name: `v${index}`, hostPath: { path } }));
  const pod = {
    apiVersion,
    kind,
    metadata: { ...metadata, name },
    spec: { ...spec, containers: [container], volumes },
  };
  const remove = async () => {
    await podman('stop', '--ignore', '--time', `${spec.terminationGracePeriodSeconds}`, `${name}-${container.name}`);
    await podman('pod', 'rm', '--ignore', '--force', '--time', '0', name);
  };
  try {
    await podman('kube', 'play', '--quiet', '--network', network, folders.write(`${name}.yaml`, JSON.stringify(pod)));
    const format = '{{range .NetworkSettings.Networks}}{{.IPAddress}}{{end}}';
    const address = await podman('inspect', '--format', format, `${name}-${container.name}`);
    return { address: await reach(address), stop: remove };
  } catch (error) {
    await remove();
    throw error;
  }
}

beforeAll(async () => {
  await podman('network', 'create', '--internal', '--disable-dns', network);
  const [made] = JSON.parse(await podman('network', 'inspect', network));
  [bridge, subnet] = [made.network_interface, made.subnets[0].subnet];
  await fence('replace');
  await api.listen();
  stop = kubelet(api, play, { privileged: true });
});

afterAll(async () => {
  await stop?.();
  api.close();
  folders.remove();
  await fence('delete');
  await podman('network', 'rm', network);
});

const env = () => ({ ...api.env, STILLPOINT_KUBE_IMAGE: image, STILLPOINT_KUBE_NETWORK_TRIAL: 'off' });

// What is skipped rests on network policies, which podman doesn't have.
const suite = spawnerSuite(() => ({ open: openKubernetes, env: env() }), {
  skip: ['network', 'neighbours', 'throwaway'],
});

test('a workspace has a named user, no privileges, a read-only root and an init that reaps', async () => {
  const { sh } = suite.ours;
  expect(await sh('whoami; cat /proc/1/comm')).toBe('workspace\ntini');
  expect(await sh("awk '/^(CapBnd|NoNewPrivs|Seccomp):/ { print $2 + 0 }' /proc/self/status")).toBe('0\n1\n2');
  expect(await sh('touch /var/tmp/file')).toContain('Read-only file system');
  const orphan = await sh('(true & echo $!)');
  await expect.poll(() => sh(`[ -e /proc/${orphan} ] || echo reaped`)).toBe('reaped');
});

test("a throwaway's folders share one size", async () => {
  const brief = await suite.start(specWith({}, { throwawayMiB: 32 }));
  onTestFinished(() => suite.spawner.remove(brief.id));
  const fill = 'for at in . /tmp /dev/shm; do head -c 12M /dev/zero >$at/file 2>&- && echo fits || echo full; done';
  expect(await brief.sh(fill)).toBe('fits\nfits\nfull');
});

test("the trial finds that podman's network ignores policies", async () => {
  shorten({ kubeTrialMs: 0 });
  const opening = openKubernetes({ ...suite.options, env: { ...env(), STILLPOINT_KUBE_NETWORK_TRIAL: 'on' } });
  expect(describeProblem(await problem(opening))).toContain('One workspace could call another');
});
