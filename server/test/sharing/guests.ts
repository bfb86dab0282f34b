import { expect } from 'vitest';

/** Makes a link, and gives a guest's ways in. */
export async function invite(gateway, role = 'view', seconds = 600) {
  const made = await gateway.http('api/links', { method: 'POST', body: { role, seconds } });
  expect(made.status).toBe(200);
  const headers = { authorization: `Bearer ${made.body.secret}` };
  const connect = (route) => gateway.connect(route, headers);
  const join = async (args = {}) => {
    const client = await connect('dap');
    await client.request('stillpoint/join', args);
    return client;
  };
  return {
    ...made.body,
    headers,
    connect,
    join,
    http: (route, options = {}) => gateway.http(route, { ...options, headers }),
    revoke: () => gateway.http(`api/links/${made.body.id}`, { method: 'DELETE' }),
  };
}

export const codeOf = (response) => (response.success ? 'allowed' : response.body.problem.code);
