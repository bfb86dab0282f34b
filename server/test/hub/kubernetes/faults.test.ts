// Here a pod is a server in the test that says its name, so that each fault can come at a chosen moment.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { PORT } from '../../../src/hub/spawners/kubernetes/objects.ts';
import { sealedServer } from '../../../src/hub/spawners/kubernetes/sealed.ts';
import { accepts, amount, failing, shorten, wait } from '../../limits/edges.ts';
import { specWith, unique } from '../inside.ts';
import { status } from './api-server.ts';
import { cluster, problem } from './cluster.ts';
import { kubelet, loopbackAddress, setState } from './kubelet.ts';
import { granted } from './manifests.ts';

async function setUp(env = {}) {
  const { api, open } = await cluster();
  const node = { address: loopbackAddress, before: async (_pod) => true, servers: new Map() };
  const stop = kubelet(api, async (pod, { env }) => {
    if (!(await node.before(pod))) return;
    const id = pod.metadata.labels['stillpoint/workspace'];
    const server = sealedServer(env.STILLPOINT_TOKEN, (socket) => socket.on('error', () => {}).end(id));
    await once(server.listen(PORT, node.address()), 'listening');
    node.servers.set(id, server);
    return { address: server.address().address, stop: () => server.close() };
  });
  onTestFinished(stop);
  const replica = () => open({ STILLPOINT_KUBE_NETWORK_TRIAL: 'off', ...env });
  const spawner = await replica();
  const steps = [];
  const start = (spec = specWith(), by = spawner, signal = new AbortController().signal) =>
    by.start(spec, (step) => steps.push(step), signal).then(() => spec);
  const podOf = ({ id }) => [...api.pods.values()].find(({ metadata }) => metadata.name.includes(id));
  const reach = async ({ id }, by = spawner) => text(await by.connect(id));
  const stepped = (step) => expect.poll(() => steps.at(-1)).toBe(step);
  return { api, node, spawner, replica, steps, stepped, start, podOf, reach };
}

function unschedulable(api, pod, message) {
  pod.spec.nodeName = undefined;
  const conditions = [{ type: 'PodScheduled', status: 'False', reason: 'Unschedulable', message }];
  api.update(pod, { status: { phase: 'Pending', conditions } });
}

test('the Role grants exactly what the spawner uses, and what it asks about', async () => {
  const { api, spawner, replica, start, reach } = await setUp();
  const spec = await start();
  expect(await reach(spec, await replica())).toBe(spec.id);
  await spawner.remove(spec.id);
  expect(new Set(api.used)).toEqual(granted());
  expect(api.reviewed).toEqual(granted());
  expect([api.pods.size, api.secrets.size, api.persistentvolumeclaims.size]).toEqual([0, 0, 0]);
});

test('a pod has the settings and the caps, a user of its own, and no credentials', async () => {
  const { api, start, podOf } = await setUp({
    STILLPOINT_KUBE_STORAGE_CLASS: 'fast',
    STILLPOINT_KUBE_STORAGE_SIZE: '3Gi',
    STILLPOINT_KUBE_RUNTIME_CLASS: 'gvisor',
  });
  const [kept, brief] = [await start(specWith({ network: true })), await start(specWith({}, { throwawayMiB: 32 }))];
  expect([...api.persistentvolumeclaims.values()]).toMatchObject([
    { spec: { storageClassName: 'fast', resources: { requests: { storage: '3Gi' } } } },
  ]);
  const limits = { memory: '512Mi', cpu: '1000m', 'ephemeral-storage': '2Gi' };
  expect(podOf(kept).spec).toMatchObject({
    runtimeClassName: 'gvisor',
    automountServiceAccountToken: false,
    enableServiceLinks: false,
    containers: [{ resources: { limits, requests: { memory: '128Mi', cpu: '250m' } } }],
  });
  expect(JSON.stringify(podOf(kept))).not.toContain(kept.token);
  expect([kept, brief].map((it) => podOf(it).metadata.labels['stillpoint/network'])).toEqual(['true', 'false']);
  expect(podOf(brief).spec.volumes.filter(({ secret }) => !secret)).toEqual([
    { name: 'files', emptyDir: { medium: 'Memory', sizeLimit: '32Mi' } },
  ]);
  expect(podOf(kept).spec.securityContext.runAsUser).not.toBe(podOf(brief).spec.securityContext.runAsUser);
});

test('progress goes on through a watch that expires, one that is refused and one that is dropped', async () => {
  const { api, node, start, steps, stepped } = await setUp();
  api.intercept('watch pods', () => api.compact() ?? false);
  api.refuse('watch pods', status(410, 'Gone', 'too old resource version'));
  node.before = async (pod) => {
    await once(api, 'watch');
    unschedulable(api, pod, '0/1 nodes are available: pod has unbound immediate PersistentVolumeClaims.');
    await stepped('Waiting for storage');
    for (const { reply } of api.watches) reply.destroy();
    unschedulable(api, pod, '0/1 nodes are available: 1 Insufficient memory.');
    await stepped('Waiting for room in the cluster');
    setState(api, pod, { waiting: { reason: 'ErrImagePull' } });
    await stepped('Trying again to pull the image');
    return true;
  };
  await start();
  expect(steps.at(-1)).toBe('Starting the gateway');
  await expect.poll(() => api.watches.size).toBe(0);
});

test("a pod that no node takes is given up at the deadline, with the scheduler's words", async () => {
  const { api, node, start, stepped } = await setUp({ STILLPOINT_KUBE_START_SECONDS: '777' });
  const timers = vi.spyOn(globalThis, 'setTimeout');
  onTestFinished(() => timers.mockRestore());
  node.before = async (pod) => unschedulable(api, pod, 'Insufficient cpu');
  const failed = problem(start());
  await stepped('Waiting for room in the cluster');
  const [timeIsUp] = timers.mock.calls.find(([, ms]) => ms === 777_000);
  timeIsUp();
  expect(await failed).toMatchObject({ message: expect.stringContaining('No node'), detail: 'Insufficient cpu' });
  expect(api.pods.size).toBe(0);
});

const waiting = (reason) => (api, pod) => setState(api, pod, { waiting: { reason, message: 'its words' } });

test.each([
  ["The image stillpoint can't be pulled.", waiting('ImagePullBackOff')],
  ["The image stillpoint can't be pulled.", waiting('InvalidImageName')],
  ["The workspace's container can't be made.", waiting('CreateContainerConfigError')],
  [
    "The workspace's gateway ended with code 1.",
    (api, pod) => setState(api, pod, { terminated: { exitCode: 1, message: 'its words' } }),
  ],
  [
    'Kubernetes ended the workspace (OutOfcpu).',
    (api, pod) => api.update(pod, { status: { phase: 'Failed', reason: 'OutOfcpu', message: 'its words' } }),
  ],
])('a start that fails leaves no pod: %s', async (message, happen) => {
  shorten({ kubeRetryingMs: 20 });
  const { api, node, start } = await setUp();
  node.before = async (pod) => void happen(api, pod);
  expect(await problem(start())).toMatchObject({ message, detail: 'its words' });
  expect([api.pods.size, api.secrets.size, api.persistentvolumeclaims.size]).toEqual([0, 0, 1]);
});

test('a start fails if the gateway is out of reach, or if the pod ends or goes meanwhile', async () => {
  const { api, node, start, stepped, spawner, podOf } = await setUp();
  node.before = async (pod) => void setState(api, pod, { running: {} }, { podIP: loopbackAddress() });
  const spec = specWith();
  const crashed = problem(start(spec));
  await stepped('Starting the gateway');
  setState(api, podOf(spec), { terminated: { exitCode: 137, reason: 'OOMKilled' } });
  expect((await crashed).message).toBe('The workspace ran out of its 512MiB of memory.');

  const stopped = problem(start(spec));
  await stepped('Starting the gateway');
  await spawner.stop(spec.id);
  expect((await stopped).message).toMatch(/was stopped|was deleted/);

  shorten({ kubeRetryingMs: 20 });
  expect((await problem(start(spec))).message).toContain("Does the network policy let the hub's pods in?");
  expect(api.pods.size).toBe(0);
});

test('a container that the cluster adds is not taken for the workspace', async () => {
  const { api, spawner, start, podOf, reach, replica } = await setUp();
  const spec = await start();
  const pod = podOf(spec);
  const [own] = pod.status.containerStatuses;
  pod.spec.containers.unshift({ name: 'agent', image: 'agent', resources: { limits: { memory: '16Mi' } } });
  // The kubelet lists them by name.
  const tell = (agent, state) => {
    const containerStatuses = [
      { ...own, name: 'agent', state: agent },
      { ...own, state },
    ];
    api.update(pod, { status: { ...pod.status, containerStatuses } });
  };
  tell({ terminated: { exitCode: 0 } }, own.state);
  expect(await spawner.running()).toEqual([spec.id]);
  expect(await reach(spec, await replica())).toBe(spec.id);
  tell({ running: {} }, { terminated: { exitCode: 137, reason: 'OOMKilled' } });
  expect(await spawner.running()).toEqual([]);
  expect((await problem(reach(spec))).message).toBe('The workspace ran out of its 512MiB of memory.');
});

test('a full quota is named, and a workspace that has its claim still starts', async () => {
  const { api, spawner, start } = await setUp();
  const first = await start();
  const full = {
    code: 'too-many',
    message: expect.stringContaining('quota'),
    detail: expect.stringContaining('exceeded quota'),
  };
  api.quota.pods = 1;
  expect(await problem(start())).toMatchObject(full);
  api.quota.persistentvolumeclaims = 2;
  await spawner.stop(first.id);
  expect(await problem(start())).toMatchObject(full);
  await start(first);
});

test('faults that pass are tried again, and those that stay are named', async () => {
  const { api, spawner, start, reach } = await setUp();
  const busy = (reply) =>
    reply.writeHead(429, { 'retry-after': '0', 'content-type': 'text/plain' }).end('Too many requests');
  api.intercept('create persistentvolumeclaims', busy);
  api.refuse('create pods', status(409, 'Conflict', 'Operation cannot be fulfilled on resourcequotas "workspaces"'));
  // The pod is made, but the answer is lost.
  api.intercept('create pods', (reply) => reply.destroy() && false);
  api.refuse('create secrets', status(500, 'InternalError', 'etcdserver: leader changed'));
  const spec = await start();
  expect(await reach(spec)).toBe(spec.id);

  for (let count = 0; count < 5; count++) api.intercept('list pods', busy);
  expect(await problem(spawner.running())).toMatchObject({ code: 'too-many', detail: 'HTTP 429' });
  api.refuse('list pods', status(401, 'Unauthorized', 'Unauthorized'));
  expect((await problem(spawner.running())).message).toContain('credentials');
  shorten({ kubeRequestMs: 50, kubeTries: 1 });
  api.intercept('list pods', () => {});
  expect((await problem(spawner.running())).message).toBe('Kubernetes did not answer when asked to list pods.');
});

test('replicas that start one run together share its pod, and a later run replaces it', async () => {
  const { api, replica, start, reach, podOf, spawner } = await setUp();
  const [other, spec] = [await replica(), specWith()];
  // The first to ask is answered only once the other has made the object.
  api.intercept('create persistentvolumeclaims', () => once(api, 'persistentvolumeclaims').then(() => false));
  api.intercept('create pods', () => once(api, 'created').then(() => false));
  await Promise.all([start(spec), start(spec, other)]);
  expect([api.pods.size, api.used.filter((it) => it === 'create pods').length]).toEqual([1, 2]);

  const { uid } = podOf(spec).metadata;
  await start({ ...spec, token: unique() }, other);
  expect(podOf(spec).metadata.uid).not.toBe(uid);
  expect(await reach(spec)).toBe(spec.id);

  // A stop that is overtaken spares the run that came after it.
  api.intercept('delete pods', () => start({ ...spec, token: unique() }, other).then(() => false));
  await spawner.stop(spec.id);
  expect(await spawner.running()).toEqual([spec.id]);
});

test('a start waits for a pod and a claim that are still ending, and a stop names a node that is down', async () => {
  const { api, spawner, start, stepped, podOf, reach } = await setUp();
  const spec = await start();
  const [end] = api.listeners('deleting');
  api.off('deleting', end);
  shorten({ kubeStopMs: 20 });
  expect((await problem(spawner.stop(spec.id))).message).toContain('Its node, node-1, may be down');
  expect(await spawner.running()).toEqual([]);

  shorten({ kubeStopMs: 60_000 });
  const [claim] = api.persistentvolumeclaims.values();
  claim.metadata.deletionTimestamp = new Date().toISOString();
  const starting = start(spec);
  await stepped('Waiting for the old volume to go');
  api.persistentvolumeclaims.clear();
  await stepped('Waiting for the last run to end');
  await end(podOf(spec));
  expect(await reach(await starting)).toBe(spec.id);
});

test('a list is read page by page, and again if it expires on the way', async () => {
  const { api, spawner, start } = await setUp();
  const ids = (await Promise.all([1, 2, 3, 4, 5].map(() => start()))).map(({ id }) => id).sort();
  api.pageSize = 2;
  expect((await spawner.running()).sort()).toEqual(ids);
  api.intercept('list pods', () => false);
  api.intercept('list pods', () => api.compact() ?? false);
  expect((await spawner.running()).sort()).toEqual(ids);
});

test('an evicted workspace says so, and starts again', async () => {
  const { api, node, spawner, start, podOf, reach } = await setUp();
  const spec = await start();
  node.servers.get(spec.id).close();
  const message = 'Usage of EmptyDir volume "scratch" exceeds the limit "2Gi".';
  api.update(podOf(spec), { status: { phase: 'Failed', reason: 'Evicted', message } });
  expect(await spawner.running()).toEqual([]);
  expect(await problem(spawner.connect(spec.id))).toMatchObject({
    message: expect.stringContaining('evicted'),
    detail: message,
  });
  expect(await reach(await start(spec))).toBe(spec.id);
});

test("a pod that inherits an address gets nothing, while the API still says it is the other's", async () => {
  const { node, spawner, replica, start, podOf, reach } = await setUp();
  const gone = await start();
  const address = podOf(gone).status.podIP;
  node.servers.get(gone.id).close();
  node.address = () => address;
  const heir = await start();
  expect(await reach(heir)).toBe(heir.id);
  for (const by of [spawner, await replica()]) expect((await problem(by.connect(gone.id))).code).toBe('disconnected');

  node.servers.get(heir.id).close();
  let heard = '';
  const listener = createServer((socket) =>
    socket
      .on('error', () => {})
      .once('data', (data) => {
        heard += data.toString('latin1');
        socket.end('HTTP/1.1 200 OK\r\n\r\n');
      }),
  ).listen(PORT, address);
  onTestFinished(() => listener.close());
  await once(listener, 'listening');
  expect((await problem(spawner.connect(gone.id))).code).toBe('disconnected');
  expect(heard).not.toBe('');
  expect(heard).not.toContain(gone.token);
});

amount('kubeTries', async (n) => {
  const { api, spawner } = await setUp();
  const busy = (response) => response.writeHead(429, { 'retry-after': '0' }).end();
  for (let count = 1; count < n; count++) api.intercept('list pods', busy);
  return accepts('too busy', () => spawner.running());
});

wait('kubeRequestMs', 1, async () => {
  const { api, spawner } = await setUp();
  shorten({ kubeTries: 1 });
  api.intercept('list pods', () => {});
  return failing('did not answer when asked to list pods', spawner.running());
});

wait('kubeRetryingMs', 1, async () => {
  const { api, node, start, stepped } = await setUp();
  node.before = async (pod) => void setState(api, pod, { running: {} }, { podIP: loopbackAddress() });
  const isOver = failing('Does the network policy', start());
  await stepped('Starting the gateway');
  return isOver;
});

wait('kubeStopMs', 1, async () => {
  const { api, spawner, start } = await setUp();
  const { id } = await start();
  api.removeAllListeners('deleting');
  return failing('may be down', spawner.stop(id));
});

wait('kubeConnectMs', 1, async () => {
  const { node, start, spawner } = await setUp();
  const spec = await start();
  const server = node.servers.get(spec.id);
  const [greet] = server.listeners('connection');
  // The first connection is never answered, as at an address that the pod has left.
  const met = new Promise((resolve) =>
    server.off('connection', greet).once('connection', () => resolve(server.on('connection', greet))),
  );
  const reached = vi.fn();
  spawner.connect(spec.id).then(text).then(reached);
  await met;
  return () => reached.mock.calls[0]?.[0] === spec.id;
});
