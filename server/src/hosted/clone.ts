import { mkdir, readdir, rename, rm } from 'node:fs/promises';
import { networkInterfaces } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { PassThrough } from 'node:stream';
import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { Failure, problemOf } from '#shared/errors.ts';
import { Turns } from '#shared/turns.ts';
import { validate } from '#shared/validate.ts';
import { startChild } from '../process/child.ts';
import type { EnvironmentChanges } from '../process/environment.ts';
import { type Remote, remoteOf } from './remote.ts';

/** `network: false` is for a workspace that has an interface, but is kept from using it. */
const cloneRequest = z.object({ url: z.string().max(4096), network: z.boolean().optional() });

const PROGRESS = /^(?:remote: )?([A-Z][a-z]+ [a-z]+): +(\d+)%/;
const UNREACHABLE = /resolve host|unable to look up|unable to connect|(failed|n't) (to )?connect|connect to host/i;
const REFUSED = /could not read (Username|Password)|Authentication failed|Permission denied|error: 40[13]/i;

interface Order {
  remote: Remote;
  network: boolean;
  report(step: string): void;
  signal: AbortSignal;
}

function environmentFor({ login }: Remote): EnvironmentChanges {
  const always = {
    LC_ALL: 'C',
    GIT_ALLOW_PROTOCOL: 'http:https:ssh:git',
    GIT_TERMINAL_PROMPT: '0',
    GIT_ASKPASS: null,
    SSH_ASKPASS: null,
    GIT_SSH_COMMAND: 'ssh -o BatchMode=yes -o StrictHostKeyChecking=accept-new -o ConnectTimeout=20',
    GIT_HTTP_LOW_SPEED_LIMIT: '1',
    GIT_HTTP_LOW_SPEED_TIME: '60',
  };
  if (!login) return always;
  return {
    ...always,
    CLONE_USERNAME: login.username,
    CLONE_PASSWORD: login.password,
    // The first drops helpers that would store the login. The second gives it to this origin, and not after a redirect.
    GIT_CONFIG_COUNT: '2',
    GIT_CONFIG_KEY_0: 'credential.helper',
    GIT_CONFIG_VALUE_0: '',
    GIT_CONFIG_KEY_1: `credential.${login.origin}.helper`,
    GIT_CONFIG_VALUE_1: `!f() { printf 'username=%s\\npassword=%s\\n' "$CLONE_USERNAME" "$CLONE_PASSWORD"; }; f`,
  };
}

function explain(printed: string, { remote: { url, host, login }, network }: Order): Failure {
  const lines = printed.split(/[\r\n]+/).filter((line) => !PROGRESS.test(line) && !line.startsWith('Cloning into'));
  // A server may say the secret back.
  const secret = login?.password || login?.username;
  const detail = secret ? lines.join('\n').replaceAll(secret, '***') : lines.join('\n');
  const failure = (message: string): Failure => new Failure('tool-failed', message, { detail });
  if (UNREACHABLE.test(printed) && !network)
    return failure(`${url} can't be cloned, because this hub's workspaces have no network.`);
  if (UNREACHABLE.test(printed)) return failure(`${host} can't be reached from the workspace.`);
  if (REFUSED.test(printed) && login) return failure(`${host} refused the name and password in the URL.`);
  if (REFUSED.test(printed))
    return failure(`${url} is private, or doesn't exist. For a private one, use https://NAME:TOKEN@HOST/PATH.`);
  if (/not found|not exported|not appear to be a git/i.test(printed))
    return failure(`There is no repository at ${url}.`);
  return failure(`Git could not clone ${url}.`);
}

/** Clones beside the project and then moves in, so that a clone that was cut short never passes for a whole one. */
async function clone(project: string, scratch: string, order: Order): Promise<void> {
  const { remote, report, signal } = order;
  if (signal.aborted || (await readdir(project)).length > 0) return;
  report(`Cloning ${remote.url}`);
  await rm(scratch, { recursive: true, force: true });
  await mkdir(dirname(scratch), { recursive: true });
  const args = ['clone', '--progress', '--', remote.url, scratch];
  const git = await startChild({ command: 'git', args, env: environmentFor(remote) });
  git.stdin.end();
  git.stdout.resume();
  createInterface(git.stderr).on('line', (line) => {
    const [, doing, percent] = PROGRESS.exec(line) ?? [];
    if (doing) report(`${doing}: ${percent}%`);
  });
  if (signal.aborted) void git.stop();
  signal.addEventListener('abort', () => void git.stop());
  try {
    if ((await git.exited).code !== 0) throw explain(git.errorTail, order);
    await Promise.all((await readdir(scratch)).map((name) => rename(join(scratch, name), join(project, name))));
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

export function cloneRoute(app: FastifyInstance, project: string, scratch: string): void {
  const turns = new Turns();
  app.post('/hub/clone', { config: { ownerOnly: true } }, (request, reply) => {
    const { url, network = true } = validate(cloneRequest, request.body, 'The request');
    const connected = Object.values(networkInterfaces()).some((all) => all?.some(({ internal }) => !internal));
    const gone = new AbortController();
    reply.raw.once('close', () => gone.abort());
    const lines = new PassThrough();
    const say = (line: object): void => void lines.write(`${JSON.stringify(line)}\n`);
    const order = { network: network && connected, report: (step: string) => say({ step }), signal: gone.signal };
    void turns
      .take(async () => clone(project, scratch, { ...order, remote: remoteOf(url) }))
      .then(
        () => say({ done: true }),
        (error: unknown) => say({ problem: problemOf(error) }),
      )
      .finally(() => lines.end());
    return reply.type('application/x-ndjson').send(lines);
  });
}
