import { describe, expect, onTestFinished, test } from 'vitest';
import { failing, shorten, wait } from '../../limits/edges.ts';
import { bubblewrap, lacksBubblewrap } from './bubblewrap.ts';
import { cluster, problem } from './cluster.ts';
import { kubelet } from './kubelet.ts';
import { allows } from './manifests.ts';

const NO_TRIAL = { STILLPOINT_KUBE_NETWORK_TRIAL: 'off' };

test('a wrong setting is named, before any request', async () => {
  const { api, open } = await cluster();
  const wrong = {
    IMAGE: '',
    NAMESPACE: 'a/b',
    STORAGE_SIZE: '10',
    RESERVE_PERCENT: '0',
    NETWORK_TRIAL: 'no',
    START_SECONDS: '-1',
  };
  for (const [key, value] of Object.entries({ ...wrong, CONFIG: `${api.env.STILLPOINT_KUBE_CONFIG}.none` }))
    expect((await problem(open({ [`STILLPOINT_KUBE_${key}`]: value }))).message).toContain(`STILLPOINT_KUBE_${key}`);
  expect(api.reviewed.size).toBe(0);
});

test('missing permissions and policies are named', async () => {
  const { api, open, warnings } = await cluster();
  const remedy = 'kubectl apply -k deploy/kubernetes';
  const refusal = (text) => ({ message: expect.stringContaining(text), remedy });
  api.networkpolicies.delete('trial');
  expect(await problem(open())).toMatchObject(refusal('lacks the NetworkPolicy "trial"'));
  api.networkpolicies.delete('internet');
  expect(await problem(open(NO_TRIAL))).toMatchObject(refusal('lacks the NetworkPolicy "internet"'));
  await open(NO_TRIAL, false);
  expect(warnings).toEqual([expect.stringContaining('nothing shows that this cluster enforces')]);

  const isolate = api.networkpolicies.get('isolate');
  const { spec } = isolate;
  for (const change of [
    { podSelector: { matchLabels: { a: 'b' } } },
    { egress: [{}] },
    { ingress: [{}] },
    { policyTypes: ['Ingress'] },
  ]) {
    isolate.spec = { ...spec, ...change };
    expect(await problem(open(NO_TRIAL, false))).toMatchObject(refusal('must select every pod'));
  }
  api.networkpolicies.clear();
  expect(await problem(open(NO_TRIAL, false))).toMatchObject(refusal('lacks the NetworkPolicy "isolate"'));

  api.granted.delete('watch pods');
  api.granted.delete('get secrets');
  expect(await problem(open())).toMatchObject(refusal('may not watch pods, get secrets.'));
});

describe.skipIf(lacksBubblewrap)('the trial', () => {
  async function withPlugin() {
    const made = await cluster();
    const { runtime, plugin, remove } = bubblewrap(made.api);
    const stop = kubelet(made.api, runtime);
    onTestFinished(() => stop().finally(remove));
    return { ...made, plugin, policies: [...made.api.networkpolicies.values()] };
  }
  const only =
    (type) =>
    (policies, ...call) =>
      allows(
        policies.map((it) => ({
          ...it,
          spec: { ...it.spec, policyTypes: it.spec.policyTypes.filter((one) => one === type) },
        })),
        ...call,
      );

  test('passes under the shipped policies, warns if they come late, and clears away its own pods and old ones', async () => {
    const { api, open, plugin, warnings } = await withPlugin();
    api.once('created', ({ metadata, spec }) => {
      const old = { ...metadata, name: 'old', uid: 'old' };
      api.pods.set('old', { metadata: old, spec: { containers: spec.containers }, status: { phase: 'Failed' } });
    });
    expect(await (await open()).running()).toEqual([]);
    expect(warnings).toEqual([]);
    plugin.unguardedCalls = 1;
    await open({}, false);
    expect(warnings).toEqual([expect.stringContaining('applies policies late')]);
    await expect.poll(() => [api.pods.size, api.secrets.size]).toEqual([0, 0]);
  });

  test.each([
    ['ignores policies', () => true, 'One workspace could call another. Use a network plugin'],
    ['enforces only egress', only('Egress'), 'One workspace could call another'],
    ['enforces only ingress', only('Ingress'), 'with no network could call out'],
    ['routes nothing', () => false, 'the trial shows nothing'],
  ])('fails if the plugin %s', async (_, decide, message) => {
    shorten({ kubeTrialMs: 0 });
    const { api, open, plugin, policies } = await withPlugin();
    plugin.allows = (...call) => decide(policies, ...call);
    expect((await problem(open())).message).toContain(message);
    await expect.poll(() => api.pods.size).toBe(0);
  });

  wait('kubeTrialMs', 1, async () => {
    const { open, plugin } = await withPlugin();
    plugin.allows = () => true;
    return failing('One workspace could call another', open());
  });

  test("fails if the pods' range counts as the internet", async () => {
    shorten({ kubeTrialMs: 0 });
    const { api, open } = await withPlugin();
    const { ipBlock } = api.networkpolicies.get('internet').spec.egress[1].to[0];
    ipBlock.except = ipBlock.except.filter((range) => !range.startsWith('127.'));
    expect((await problem(open())).message).toContain('Add the cluster\'s ranges to "except"');
  });
});
