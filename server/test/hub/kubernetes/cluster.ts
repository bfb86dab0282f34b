import { onTestFinished } from 'vitest';
import { openKubernetes } from '../../../src/hub/spawners/kubernetes/kubernetes.ts';
import { ApiServer } from './api-server.ts';

/** A stand-in API server for one test, and a way to open spawners on it. */
export async function cluster() {
  const api = await new ApiServer().listen();
  onTestFinished(() => api.close());
  const warnings = [];
  const open = async (env = {}, network = true) => {
    const options = { hubId: 'hub', stateDir: '', network, warn: (text) => warnings.push(text) };
    const spawner = await openKubernetes({ ...options, env: { ...api.env, ...env } });
    onTestFinished(() => spawner.close());
    return spawner;
  };
  return { api, open, warnings };
}

/** The problem that a promise is rejected with. */
export const problem = (promise) =>
  promise.then(
    () => Promise.reject(new Error('It did not fail.')),
    (error) => error.problem ?? Promise.reject(error),
  );
