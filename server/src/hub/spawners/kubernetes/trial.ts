// The API accepts a NetworkPolicy whether or not the network plugin enforces it, so the hub tries it out. The policy
// "trial" opens one side at a time between two pods of the hub's own, leaving the other side alone to stop the call.
import { randomBytes } from 'node:crypto';
import { json } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { z } from 'zod';
import { Failure, messageOf, problemOf } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import type { SpawnerOptions } from '../spawner.ts';
import type { Api } from './api.ts';
import { launch } from './launch.ts';
import { type Objects, PORT } from './objects.ts';
import { deletePod, listPods, readPod } from './pods.ts';
import { connectSealed, type Door, SUITE } from './sealed.ts';
import { isFinished } from './status.ts';

/** Only the callee's policy closes the first, only the caller's the second, and the third shows that there is a route. */
const PORTS = [PORT, PORT + 1, PORT + 2];

/** Told an address by the hub, it answers which of the ports took a call. */
const SCRIPT = `
const net = require('node:net');
const key = require('node:crypto').createHash('sha256').update(process.env.STILLPOINT_TOKEN).digest();
const ports = ${JSON.stringify(PORTS)};
const call = (host, port) => new Promise((done) => {
  const socket = net.connect({ host, port, timeout: 1500 });
  const end = (reached) => () => { done(reached); socket.destroy(); };
  socket.on('connect', end(true)).on('error', end(false)).on('timeout', end(false));
});
for (const port of ports.slice(1)) net.createServer((socket) => socket.destroy()).listen(port);
require('node:tls').createServer({ ...${JSON.stringify(SUITE)}, pskCallback: () => key }, (hub) => {
  hub.on('error', () => {}).once('data', async (host) => {
    hub.end(JSON.stringify(await Promise.all(ports.map((port) => call(String(host), port)))));
  });
}).listen(ports[0]);
`.trim();

const answerShape = z.tuple([z.boolean(), z.boolean(), z.boolean()]);

async function call(from: Door, to: Door): Promise<z.infer<typeof answerShape>> {
  const socket = await connectSealed(from, limits.kubeConnectMs);
  socket.setTimeout(limits.kubeRequestMs, () => socket.destroy(new Error('A pod did not answer.')));
  socket.write(to.host);
  return answerShape.parse(await json(socket));
}

const NO_ROUTE = 'Two pods that the NetworkPolicy "trial" lets talk could not, so the trial shows nothing.';
const PLUGIN =
  "Use a network plugin that enforces policies, and see that no other policy opens the workspaces' namespace.";

async function faultBetween(closed: Door, other: Door): Promise<string | undefined> {
  const [there, back] = await Promise.all([call(closed, other), call(other, closed)]);
  if (there[0] || back[0]) return `One workspace could call another. ${PLUGIN}`;
  if (there[1]) return `A workspace with no network could call out. ${PLUGIN}`;
  if (back[1])
    return `A workspace with a network could call the pod at ${closed.host}. Add the cluster's ranges to "except" in the NetworkPolicy "internet".`;
  return there[2] && back[2] ? undefined : NO_ROUTE;
}

/** Some plugins take a moment to apply policies to a new pod. */
async function judge(closed: Door, other: Door, warn: (message: string) => void): Promise<void> {
  let leaked = false;
  for (const late = AbortSignal.timeout(limits.kubeTrialMs); ; await delay(250)) {
    const fault = await faultBetween(closed, other);
    if (!fault) break;
    if (late.aborted) throw new Error(fault);
    leaked ||= fault !== NO_ROUTE;
  }
  if (leaked) warn('The network plugin applies policies late: a new workspace is not isolated in its first seconds.');
}

export async function tryPolicies(api: Api, objects: Objects, startMs: number, options: SpawnerOptions): Promise<void> {
  for (const pod of await listPods(api, objects.selector('trial'))) if (isFinished(pod)) await deletePod(api, pod);
  const plans = [false, options.network].map((network) => {
    const token = randomBytes(32).toString('hex');
    const caps = { memoryMiB: 128, cpus: 0.5, processes: 64, network };
    const spec = { id: `trial${randomBytes(6).toString('hex')}`, token, caps, throwawayMiB: 1 };
    return { pod: objects.trial(spec, SCRIPT), token, startMs };
  });
  const cancel = new AbortController();
  const launches = plans.map((plan) => launch(api, plan, () => {}, cancel.signal));
  try {
    const [closed, other] = (await Promise.all(launches)) as [Door, Door];
    await judge(closed, other, options.warn);
  } catch (error) {
    const message = `The trial of the cluster's network policies failed. ${messageOf(error)}`;
    throw new Failure('tool-failed', message, problemOf(error));
  } finally {
    cancel.abort();
    await Promise.allSettled(launches);
    await Promise.allSettled(
      plans.map(async ({ pod }) => {
        const left = await readPod(api, pod.metadata?.name ?? '');
        if (left) await deletePod(api, left);
      }),
    );
  }
}
