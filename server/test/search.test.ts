import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import iconv from 'iconv-lite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { limits } from '#shared/limits.ts';
import { shorten } from './limits/edges.ts';
import { makeFolders } from './support/folders.ts';
import { openGateway, TOKEN } from './support/gateway.ts';

async function open(files, options = {}) {
  const gateway = await openGateway(files, options);
  const send = (route, body, signal) =>
    fetch(new URL(route, gateway.url), {
      method: body ? 'POST' : 'GET',
      headers: { authorization: `Bearer ${TOKEN}`, 'content-type': 'application/json' },
      body: JSON.stringify(body),
      signal,
    });
  const lines = async (route, body) =>
    (await (await send(route, body)).text())
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  const search = async (query, more = {}) => {
    const all = await lines('api/search', { query, ...more });
    const end = all.pop();
    const files = Object.fromEntries(all.map(({ path, matches }) => [relative(gateway.root, path), matches]));
    return { files, end };
  };
  const names = async (query, more) => Object.keys((await search(query, more)).files).sort();
  /** Each match as `file:line:column:text`. */
  const places = async (query, more) =>
    Object.entries((await search(query, more)).files)
      .flatMap(([name, matches]) => matches.map(({ line, column, text }) => `${name}:${line}:${column}:${text}`))
      .sort();
  const list = async (have = '') => {
    const [head, ...changes] = await lines(`api/search/files?have=${have}`);
    const all = (kind) =>
      changes.flatMap((change) => (change[kind] ?? []).map((way) => `${change.root}:${way}`)).sort();
    return { ...head, added: all('added'), removed: all('removed') };
  };
  return { ...gateway, send, search, names, places, list };
}

test('the list of files honours .gitignore with no repository, and follows the disk by differences', async () => {
  const odd = 'a "b" 100% #1/日本\n😀.txt';
  const { list, write, path, base } = await open({
    '.gitignore': 'out\n',
    '.env': '',
    'out/x': '',
    'sub/.git/HEAD': '',
    [odd]: '',
  });
  writeFileSync(join(base, '.gitignore'), '*\n');
  const first = await list();
  expect(first).toMatchObject({ whole: true, limited: false, added: ['0:.env', '0:.gitignore', `0:${odd}`] });
  write('new.txt', '');
  rmSync(path('.env'));
  await expect
    .poll(() => list(first.version))
    .toMatchObject({ whole: false, added: ['0:new.txt'], removed: ['0:.env'] });
  write('.gitignore', '');
  await expect.poll(async () => (await list(first.version)).added).toEqual(['0:new.txt', '0:out/x']);
});

test('the list stops at its limit', async () => {
  shorten({ indexedFiles: 2 });
  const { added, limited } = await (await open({ a: '', b: '', c: '' })).list();
  expect([added.length, limited]).toEqual([2, true]);
});

test('every root is covered once, under the .gitignore of the repository that holds it', async () => {
  const folders = makeFolders({
    '.gitignore': '*.log',
    'a/1.txt': 'x',
    'a/1.log': 'x',
    'a/[in] ner/2.txt': 'x',
    'b/3.txt': 'x',
  });
  mkdirSync(folders.path('.git'));
  const { list, names } = await open({}, { folders, paths: ['a', 'a/[in] ner', 'b'].map(folders.path) });
  expect((await list()).added).toEqual(['0:1.txt', '1:2.txt', '2:3.txt']);
  expect(await names('x')).toEqual(['a/1.txt', 'a/[in] ner/2.txt', 'b/3.txt']);
  expect(await names('x', { include: './b' })).toEqual(['b/3.txt']);
});

test('case, words and expressions, with columns as the editor counts them', async () => {
  const { places, search } = await open({ a: '\ufeffé😀 Cat cats\r\n--files a.b\r\n', b: '😀\n' });
  expect(await places('cat')).toEqual(['a:1:5:Cat', 'a:1:9:cat']);
  expect(await places('cat', { matchCase: true })).toEqual(['a:1:9:cat']);
  expect(await places('cat', { wholeWord: true })).toEqual(['a:1:5:Cat']);
  expect(await places('--files')).toEqual(['a:2:1:--files']);
  expect(await places('.')).toEqual(['a:2:10:.']);
  expect(await places('(?<=a\\.).$', { regex: true })).toEqual(['a:2:11:b']);
  expect(await places('x*', { regex: true, include: 'b' })).toEqual(['b:1:1:', 'b:1:3:']);
  expect((await search('(?<first>c)(x)?[(a](?:t)(s)', { regex: true })).files.a).toEqual([
    { line: 1, column: 9, length: 4, before: 'é😀 Cat ', text: 'cats', after: '', groups: ['c', '', 's'] },
  ]);
});

test.each([
  [{ query: 'a(', regex: true }, 'The regular expression is not valid: unclosed group.'],
  [{ query: 'a\\nb', regex: true }, 'within one line'],
  [{ query: 'a\0' }, 'no NUL'],
  [{ query: '' }, 'query'],
])('%j is refused with its cause', async (body, cause) => {
  const { status, body: problem } = await (await open({})).http('api/search', { method: 'POST', body });
  expect([status, problem.message]).toEqual([400, expect.stringContaining(cause)]);
});

test('globs narrow a search and never undo .gitignore, and no configuration of ripgrep is read', async () => {
  const files = { 'src/a.ts': 'x', 'src/a.md': 'x', 'lib/src/b.ts': 'x', 'gen.ts': 'x', '.git/c': 'x', bin: 'x\0' };
  const { names, search, write } = await open({ ...files, '.gitignore': 'gen.ts' });
  vi.stubEnv('RIPGREP_CONFIG_PATH', write('rc', '--glob=!*.ts'));
  onTestFinished(() => vi.unstubAllEnvs());
  expect(await names('x', { include: '*.ts' })).toEqual(['lib/src/b.ts', 'src/a.ts']);
  expect(await names('x', { include: './src, gen.*' })).toEqual(['src/a.md', 'src/a.ts']);
  expect(await names('x', { include: 'src/**/*.{ts,js}', exclude: '**/lib/**' })).toEqual(['src/a.ts']);
  expect(await names('x', { useIgnore: false, exclude: 'src' })).toEqual(['gen.ts']);
  expect(await search('x', { include: '*.none' })).toEqual({ files: {}, end: { done: true, limited: false } });
});

test('unsaved text is searched in place of the disk, and nothing outside the roots is', async () => {
  const { places, path, base } = await open({ a: 'old', b: 'old', c: 'old' });
  writeFileSync(join(base, 'outside'), 'old');
  const unsaved = [
    { path: path('a'), text: 'gone\n\n' },
    { path: path('b'), text: '\r\n old' },
  ];
  expect(await places('old', { unsaved })).toEqual(['b:2:2:old', 'c:1:1:old']);
  expect(await places('old', { unsaved, only: [path('c'), path('none'), join(base, 'outside')] })).toEqual([
    'c:1:1:old',
  ]);
});

test('files in other encodings are found and read as the editor shows them', async () => {
  const japanese = '// 日本語のコメントです。これは表示のテストです。 mark\r\n';
  const { places, search } = await open({
    latin: iconv.encode('first\nLe café coûte 3 € à Noël, déjà. mark\n', 'windows-1252'),
    sjis: iconv.encode(japanese, 'shift_jis'),
    wide: iconv.encode('café 日本語 mark', 'utf-16be', { addBOM: true }),
    mac: 'one\rtwo mark\r',
  });
  expect(await places('CAFÉ')).toEqual(['latin:2:4:café', 'wide:1:1:café']);
  expect(await places('日本語')).toEqual(['sjis:1:4:日本語', 'wide:1:6:日本語']);
  // The second byte of 表 is a backslash.
  expect(await places('\\')).toEqual([]);
  const { files } = await search('mark');
  expect(files.sjis[0].before).toBe(japanese.slice(0, -6));
  expect(files.mac).toMatchObject([{ line: 2, column: 5 }]);
});

test('a huge line is cut, and a search stops at its limit', async () => {
  const { search } = await open({ 'min.js': `${'ab '.repeat(300_000)}needle${' c'.repeat(1000)}` });
  const [needle] = (await search('needle')).files['min.js'];
  expect(needle.column).toBe(900_001);
  expect(JSON.stringify(needle).length).toBeLessThan(400);
  const { files, end } = await search('ab');
  expect([files['min.js'].length, end.limited]).toEqual([limits.searchMatches, true]);
});

test('results stream, and ripgrep ends when the connection closes', async () => {
  // Backtracking over these lines would keep it busy for minutes.
  const { send, path } = await open({ slow: `${'a'.repeat(20)}!b\n`.repeat(200_000) });
  const query = '(?=a)(a+)+b|streamed-4711';
  const running = () => execFileSync('ps', ['-A', '-ww', '-o', 'args']).includes(query);
  const cancel = new AbortController();
  const unsaved = [{ path: path('quick'), text: 'streamed-4711' }];
  const response = await send('api/search', { query, regex: true, unsaved }, cancel.signal);
  expect(Buffer.from((await response.body.getReader().read()).value).toString()).toContain('streamed-4711');
  await expect.poll(running).toBe(true);
  cancel.abort();
  await expect.poll(running).toBe(false);
});
