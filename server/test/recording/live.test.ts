import { homedir } from 'node:os';
import { describe, expect, test } from 'vitest';
import { LEFT_OUT, leaveOut } from '#shared/recording/leave-out.ts';
import { namesIn } from '#shared/recording/names.ts';
import { readRecording } from '#shared/recording/read.ts';
import { writeRecording } from '#shared/recording/write.ts';
import { openGateway, TOKEN } from '../support/gateway.ts';
import { lacking } from '../support/toolchains.ts';
import { fetchRecording, shown, stopsOf, textOf } from './support.ts';

const programs = {
  node: {
    name: 'sum.js',
    text: `function sum(items) {
  let total = 0;
  const seen = [];
  for (const item of items) {
    total += item;
    seen.push(total);
    console.log('total', total);
  }
  return total;
}
sum([3, 4, 5]);
`,
    private: `function main() {
  const [file, argv, env, url] = [__filename, process.argv, process.env, require('node:url').pathToFileURL(__filename).href];
  const [db, other, route] = ['db://' + process.env.LAUNCHED + '/x', process.env.FROM_FILE, '/api/users'];
  const small = 42, home = require('node:os').homedir() + '/notes.txt', given = argv[2];
  process.stdout.write(process.env.LAUNCHED.slice(0, 9)); console.log(process.env.LAUNCHED.slice(9), process.env);
  throw new Error('in ' + __dirname + ' with ' + other);
}
main();
`,
  },
  debugpy: {
    name: 'sum.py',
    text: `def add(items):
    total = 0
    seen = []
    for item in items:
        total += item
        seen.append(total)
        print('total', total)
    return total

add([3, 4, 5])
`,
    private: `import os, sys, pathlib
def main():
    file, argv, env, url, module = __file__, sys.argv, os.environ, pathlib.Path(__file__).as_uri(), os
    db, other, route = 'db://' + env['LAUNCHED'] + '/x', env['FROM_FILE'], '/api/users'
    small, home, given, copy = 42, os.path.expanduser('~' + os.sep + 'notes.txt'), argv[1], dict(env)
    print(env['LAUNCHED'], dict(env))
    raise ValueError('in ' + os.path.dirname(file) + ' with ' + other)
main()
`,
  },
};

async function start(files, launch, line) {
  const configurations = [{ name: 'run', request: 'launch', ...launch }];
  const gateway = await openGateway({ ...files, '.vscode/launch.json': JSON.stringify({ configurations }) });
  const viewer = await gateway.join();
  const put = [{ id: 'b', kind: 'source', enabled: true, path: gateway.path(Object.keys(files)[0]), line }];
  await viewer.request('stillpoint/editBreakpoints', { put });
  await viewer.request('stillpoint/start', { configuration: 'run' });
  return { gateway, viewer };
}

for (const [type, { name, text, private: revealing }] of Object.entries(programs)) {
  describe.skipIf(type === 'debugpy' && lacking('python', 'debugpy'))(type, () => {
    const program = `\${workspaceFolder}/${name}`;

    test("a recording's values match the live run's at every stop", async () => {
      const { gateway, viewer } = await start({ [name]: text }, { type, program }, 2);
      const live = [];
      for (let number = 1; number <= 12; number++) {
        const snapshot = await viewer.stop(number);
        const late = viewer.bodies('stillpoint/answers').filter(({ snapshotId }) => snapshotId === snapshot.id);
        live.push(
          shown({ ...snapshot, answers: Object.assign({}, snapshot.answers, ...late.map(({ answers }) => answers)) }),
        );
        await viewer.request(number < 12 ? 'next' : 'continue', { threadId: snapshot.threadId });
      }
      await viewer.ended();
      const { recording } = await fetchRecording(gateway);
      const plain = ({ line, stack, values }) => ({ line, stack, values });
      expect(stopsOf(recording).map(plain)).toEqual(live.map(plain));
      expect(live.map(({ values }) => values.total)).toEqual(expect.arrayContaining(['0', '3', '7']));
      expect(recording.source).toEqual([{ key: name, name, text, since: 1 }]);
      expect(recording.output.map((entry) => entry.text).join('')).toContain('total 3\ntotal 7\ntotal 12\n');
    });

    test("the environment, the token and this machine's paths stay out", async () => {
      const files = { [name]: revealing, '.env': 'FROM_FILE=file-value-771\n' };
      const env = { LAUNCHED: 'launch-value-913', SHORT: 'q7z' };
      const launch = { type, program, env, envFile: '${workspaceFolder}/.env', args: [TOKEN] };
      const { gateway, viewer } = await start(files, launch, type === 'node' ? 6 : 7);
      const { threadId } = await viewer.stop(1);
      await viewer.request('stillpoint/setWatches', { watches: [type === 'node' ? 'process.env' : 'os.environ'] });
      await viewer.request('continue', { threadId });
      expect((await viewer.stop(2)).reason).toBe('exception');
      await viewer.request('continue', { threadId });
      await viewer.ended();
      const { text, recording } = await fetchRecording(gateway);
      const hidden = [gateway.base, `${homedir()}/`, process.execPath, process.env.PATH, 'file:///', TOKEN];
      for (const part of [...hidden, 'launch-va', 'file-value', 'q7z'])
        expect(
          text.split('\n').filter((line) => line.includes(part)),
          part,
        ).toEqual([]);
      expect(stopsOf(recording)[0].values).toMatchObject({
        file: `'${name}'`,
        url: `'${name}'`,
        db: "'db://‹hidden›/x'",
        home: "'~/notes.txt'",
        route: "'/api/users'",
        small: '42',
      });
      expect(JSON.stringify(recording.stop[1].exception)).toContain('in . with ‹hidden›');
    });
  });
}

test('a variable that is left out takes with it what only it leads to, and its text in previews', async () => {
  const text = `function main() {
  const common = { seen: 'by both' };
  const user = { id: 7, vault: { deep: ['only' + ' here'], common }, apiKey: 'sk-' + 'live-123456' };
  const header = 'Bearer ' + user.apiKey;
  console.log(header);
  return [user, common];
}
main();
`;
  const { gateway, viewer } = await start({ 'a.js': text }, { type: 'node', program: '${workspaceFolder}/a.js' }, 6);
  await viewer.stop(1);
  await expect.poll(async () => (await fetchRecording(gateway)).text).toMatch(/"name":"0","value":"'only here'"/);
  const { recording } = await fetchRecording(gateway);
  expect(
    namesIn(recording)
      .filter(({ secret }) => secret)
      .map(({ name }) => name),
  ).toEqual(['apiKey']);
  const bytes = await writeRecording(leaveOut(recording, { names: new Set(['vault', 'apiKey']) }));
  expect(textOf(bytes)).not.toMatch(/only here|sk-live/);
  const [stop] = stopsOf(await readRecording('a', bytes));
  expect(stop.inside('user')).toMatchObject({ id: '7', vault: LEFT_OUT, apiKey: LEFT_OUT });
  expect(stop.inside('common')).toMatchObject({ seen: "'by both'" });
  expect(stop.values.header).toBe("'Bearer ‹hidden›'");
  expect(leaveOut(recording, { files: new Set(['a.js']), output: true })).toMatchObject({ source: [], output: [] });
});

test('a gateway that has had no stop says so', async () => {
  const { status, body } = await (await openGateway()).http('api/recording');
  expect([status, body.message]).toEqual([409, expect.stringContaining('nothing to save')]);
});
