import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openSandbox } from '../../src/hub/spawners/sandbox/sandbox.ts';
import { makeFolders } from '../support/folders.ts';
import { openHub } from '../support/hub.ts';
import { Stepper } from '../support/stepper.ts';
import { noSandbox } from './own-network.ts';

const PROJECT = '/home/workspace/project';
const env = { STILLPOINT_NETWORK: 'off' };
const COUNT = 'function count() {\n  let n = 0;\n  while (true)\n    n++;\n}\ncount();\n';
const HOG = 'const all = [];\nwhile (true) all.push(new Array(1e6).fill(1.5));';
const slowly = { timeout: 60_000 };

/** A run, with as little of a page as it takes. */
async function reader(hub, caps) {
  await (await hub.admin()).api('PATCH', 'admin/embeds', {
    enabled: true,
    origins: ['https://docs.example.com'],
    caps,
  });
  const person = hub.stranger();
  const { base } = (await person.http('embed/runs', { method: 'POST' })).body;
  const stepper = await Stepper.join(person.socket(`${base}dap`));
  const save = async (name, text) => {
    const path = `${PROJECT}/${name}`;
    const saved = await person.http(`${base}api/file?path=${path}`, { method: 'PUT', body: { text } });
    expect(saved, JSON.stringify(saved.body)).toMatchObject({ status: 200 });
    return path;
  };
  let seq = 1000;
  const send = (command, args) =>
    stepper.socket.send(JSON.stringify({ seq: ++seq, type: 'request', command, arguments: args }));
  /** Runs a program to its end, and gives the session's problem and the console's text. */
  const run = async (name, text, more = {}) => {
    const file = await save(name, text);
    let printed = '';
    return new Promise((resolve) => {
      const listen = (data) => {
        const { event, body } = JSON.parse(`${data}`);
        if (event === 'stillpoint/output')
          printed = (body.reset ? '' : printed) + body.entries.map(({ text }) => text).join('');
        if (body?.session?.phase !== 'ended') return;
        stepper.socket.off('message', listen);
        resolve({ ...body.session.problem, printed });
      };
      stepper.socket.on('message', listen);
      send('stillpoint/start', { file, ...more });
    });
  };
  return { stepper, save, run, state: async () => (await person.http(base)).body };
}

/** A hub on the real sandbox, whose spawner the test keeps. */
async function sandboxHub() {
  const folders = makeFolders();
  let spawner = null;
  const hub = await openHub({ env, folders, spawner: async (options) => (spawner = await openSandbox(options)) });
  const close = async () => {
    await hub.close();
    for (const id of await spawner.running()) await spawner.remove(id);
    folders.remove();
  };
  return { ...hub, spawner, leave: hub.close, close };
}

describe.skipIf(noSandbox)('runs in sandboxes', slowly, () => {
  let [hub, calm, wild, looping] = [];
  let n = 0;
  beforeAll(async () => {
    hub = await sandboxHub();
    looping = await reader(hub, { programSeconds: 1, memoryMiB: 320, diskMiB: 8, outputKiB: 16 });
    [calm, wild] = await Promise.all([reader(hub, { programSeconds: 50 }), reader(hub, { programSeconds: 50 })]);
    await calm.stepper.runTo(await calm.save('count.js', COUNT), { line: 4, name: 'n', value: '0' });
  }, 60_000);
  afterAll(() => hub?.close());

  const stepOn = async () => {
    await calm.stepper.request('continue', { threadId: 1 });
    await calm.stepper.reach({ line: 4, name: 'n', value: `${++n}` });
  };
  /** Runs a program while another reader steps. */
  const beside = async (one, ...program) => {
    const [ending] = await Promise.all([one.run(...program), stepOn()]);
    await stepOn();
    expect(await one.state()).toMatchObject({ live: true });
    return ending;
  };

  test('an endless loop is stopped', async () => {
    expect(await beside(looping, 'main.js', 'while (true);')).toMatchObject({
      code: 'over-limit',
      message: expect.stringContaining('1 second without a pause'),
    });
  });

  test('a flood is stopped, and no more of it is sent than the cap', async () => {
    const { message, printed } = await beside(wild, 'main.js', 'while (true) console.log("x".repeat(99));');
    expect(message).toContain('more than 16 KiB');
    expect(printed.length).toBeLessThan(17 * 1024);
  });

  test.each([
    ["the kernel's kill of Node", 'main.js', 'const all = [];\nwhile (true) all.push(Buffer.alloc(1e7, 1));'],
    ["the kernel's kill of Python", 'main.py', 'all = []\nwhile True: all.append(b"x" * 10**7)'],
    ["Python's own error", 'main.py', 'bytearray(10**15)'],
  ])('a hog is told of memory: %s', async (_, name, text) => {
    expect((await beside(wild, name, text)).message).toContain('ran out of memory. An example has 320 MiB');
  });

  test('a hog is told of memory when the kernel takes its adapter, which this program does for it', async () => {
    const piped = {
      name: 'piped',
      type: 'node',
      request: 'launch',
      program: `${PROJECT}/main.js`,
      console: 'internalConsole',
    };
    await wild.save('.vscode/launch.json', JSON.stringify({ configurations: [piped] }));
    const text = "process.kill(process.ppid, 'SIGKILL');\nsetInterval(() => {}, 1000);";
    const { message } = await beside(wild, 'main.js', text, { configuration: 'piped' });
    expect(message).toContain('ran out of memory. An example has 320 MiB');
  });

  test("a hog is told of memory: Node's own heap, which is the first to fill where Node can see its cap", async () => {
    const small = {
      name: 'small',
      type: 'node',
      request: 'launch',
      program: `${PROJECT}/main.js`,
      console: 'integratedTerminal',
    };
    const configurations = [{ ...small, runtimeArgs: ['--max-old-space-size=16'] }];
    await wild.save('.vscode/launch.json', JSON.stringify({ configurations }));
    const { message, printed } = await beside(wild, 'main.js', HOG, { configuration: 'small' });
    expect(printed).toContain('JavaScript heap out of memory');
    expect(message).toContain('ran out of memory');
  });

  test('a full disk is told and cleared, and mended code runs in the same run, with no input to wait for', async () => {
    const filling = 'while (true) require("fs").appendFileSync("big", Buffer.alloc(1e6));';
    expect(await beside(wild, 'main.cjs', filling)).toMatchObject({ code: 'disk-full' });
    const mended = await wild.run('main.cjs', 'console.log("read", require("fs").readFileSync(0).length);');
    expect(mended).toEqual({ printed: expect.stringContaining('read') });
  });

  test('a run ends at its time with no hub left', async () => {
    await hub.leave();
    const caps = { memoryMiB: 256, cpus: 1, processes: 64, network: false };
    const spec = { id: 'a'.repeat(16), token: 't', caps, throwawayMiB: 8, lifeSeconds: 1 };
    // The time may be up before the gateway answers.
    await hub.spawner
      .start(spec, () => {}, new AbortController().signal)
      .catch(({ message }) => {
        expect(message).toContain('ended as it started');
      });
    await expect.poll(() => hub.spawner.running(), { timeout: 20_000 }).not.toContain(spec.id);
    expect(await hub.spawner.running()).toHaveLength(3);
    await hub.spawner.remove(spec.id);
  });
});
