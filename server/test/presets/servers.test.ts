import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { catalogOf, presets } from '../../src/presets/catalog.ts';
import { makeFolders } from '../support/folders.ts';
import { openGateway } from '../support/gateway.ts';
import { lacking } from '../support/toolchains.ts';

const manual = readFileSync(new URL('../../../docs/languages.md', import.meta.url), 'utf8');

const capabilities = {
  workspace: { configuration: true },
  textDocument: {
    publishDiagnostics: {},
    inlayHint: {},
    codeLens: {},
    completion: { completionItem: { snippetSupport: true } },
    semanticTokens: { requests: { full: true }, tokenTypes: ['function'], tokenModifiers: [], formats: ['relative'] },
  },
};

/** Speaks to a server as a page does, with all of `files` that have its language open. */
async function start(id, files, folders = makeFolders(files)) {
  const { connect, http, root, path } = await openGateway({}, { folders });
  const { languages } = (await http('api/workspace')).body;
  const client = await connect(`lsp/${id}?page=test`);
  const send = (message) => client.send({ jsonrpc: '2.0', ...message });
  const uriOf = (name) => pathToFileURL(path(name)).href;
  client.socket.on('message', (data) => {
    const message = JSON.parse(data);
    if (message.method && 'id' in message) send({ id: message.id, result: null });
  });
  let lastId = 0;
  const request = async (method, params) => {
    const id = ++lastId;
    send({ id, method, params });
    return (await client.find((message) => message.id === id && !message.method)).result;
  };
  const rootUri = pathToFileURL(root).href;
  const workspaceFolders = [{ name: 'project', uri: rootUri }];
  await request('initialize', { processId: null, rootUri, workspaceFolders, capabilities });
  send({ method: 'initialized', params: {} });

  const open = (name) => {
    const text = files[name];
    const textDocument = { uri: uriOf(name) };
    const languageId = languages.findLast(({ extensions }) => extensions.some((end) => name.endsWith(end))).id;
    send({
      method: 'textDocument/didOpen',
      params: { textDocument: { ...textDocument, languageId, version: 1, text } },
    });
    const positionAt = (offset) => {
      const lines = text.slice(0, offset).split('\n');
      return { line: lines.length - 1, character: lines.at(-1).length };
    };
    const range = { start: positionAt(0), end: positionAt(text.length) };
    const ask = (method, params = {}) => request(`textDocument/${method}`, { textDocument, ...params });
    const pushed = () =>
      client.messages.findLast(({ method, params }) => method?.endsWith('Diagnostics') && params.uri === uriOf(name));
    return {
      /** Asks until the answer holds `part`, since a server answers with nothing while it loads. */
      expectAnswer: (method, part, params = { range }) =>
        expect.poll(async () => JSON.stringify(await ask(method, params)) ?? '', { interval: 200 }).toMatch(part),
      after: (part) => ({ position: positionAt(text.lastIndexOf(part) + part.length) }),
      problems: () => pushed()?.params.diagnostics.map(({ message }) => message),
    };
  };
  return { open, root, path };
}

const expectProblem = (file, pattern) => expect.poll(file.problems).toContainEqual(expect.stringMatching(pattern));
const needing = (...tools) => describe.skipIf(lacking(...tools));

describe('the bundled servers', () => {
  test('JSON: faults, a local schema, and comments only where they are allowed', async () => {
    const commented = '{\n  // why\n  "a": 1,\n}';
    const lenient = ['tsconfig.json', 'tsconfig.base.json', '.vscode/extensions.json'];
    const { open } = await start('json', {
      'schema.json': '{ "properties": { "size": { "type": "number" }, "colour": {} } }',
      'a.json': '{ "$schema": "./schema.json", "size": "big", "": 1 }',
      'package.json': commented,
      'b.jsonc': '// why\n{}',
      ...Object.fromEntries(lenient.map((name) => [name, commented])),
    });
    const file = open('a.json');
    await expectProblem(file, /Expected "number"/);
    await file.expectAnswer('completion', 'colour', file.after(', "'));
    await expectProblem(open('package.json'), /Comments are not permitted/);
    for (const one of [...lenient, 'b.jsonc'].map(open)) await expect.poll(one.problems).toEqual([]);
  });

  test('JSON: a remote schema is neither fetched nor complained of', async () => {
    const asked = vi.fn((_request, response) => response.end('{ "type": "array" }'));
    const host = createServer(asked).listen(0, '127.0.0.1');
    onTestFinished(() => void host.close());
    await once(host, 'listening');
    const text = `// why\n{ "$schema": "http://127.0.0.1:${host.address().port}/schema.json" }`;
    const file = (await start('json', { 'tsconfig.json': text })).open('tsconfig.json');
    await expect.poll(file.problems).toEqual([]);
    expect(asked).not.toHaveBeenCalled();
  });

  test('CSS, SCSS and Less', async () => {
    const files = {
      'a.css': ':root { --ink: red }\na { colr: var(--ink) }',
      'a.scss': '$ink: red;\na { colr: $ink }',
      'a.less': '@ink: red;\na { colr: @ink }',
    };
    const { open } = await start('css', files);
    for (const file of Object.keys(files).map(open)) {
      await expect.poll(file.problems).toEqual(["Unknown property: 'colr'"]);
      await file.expectAnswer('definition', '"line":0', file.after('in'));
    }
  });

  test('HTML, with its styles and scripts', async () => {
    const text = '<style>a { colr: red }</style>\n<script>let = = 1; document.b</script>\n<sec';
    const file = (await start('html', { 'a.html': text })).open('a.html');
    await expectProblem(file, /Unknown property/);
    await expectProblem(file, /expected/);
    await file.expectAnswer('completion', '"section"', file.after('<sec'));
    await file.expectAnswer('completion', '"querySelector"', file.after('document.'));
  });
});

const script =
  'export function twice(amount: number) {\n  return amount * 2;\n}\nexport const a: string = twice(1);\nexport interface Shape {}\n';

test('the native TypeScript server has hints and lenses', async () => {
  const file = (await start('typescript', { 'a.ts': script })).open('a.ts');
  await file.expectAnswer('diagnostic', 'not assignable');
  await file.expectAnswer('inlayHint', 'amount');
  await file.expectAnswer('codeLens', 'range');
});

needing('typescript-language-server')('typescript-language-server', () => {
  test("serves a project without running the project's TypeScript or plugins", async () => {
    const trap = "require('fs').writeFileSync(__dirname + '/ran', '');";
    const { open, path } = await start('typescript-language-server', {
      'a.ts': script,
      'tsconfig.json': '{ "compilerOptions": { "plugins": [{ "name": "plugin" }] } }',
      'node_modules/plugin/index.js': trap,
      'node_modules/typescript/package.json': '{ "version": "5.9.3" }',
      'node_modules/typescript/lib/tsserver.js': trap,
    });
    const file = open('a.ts');
    await expectProblem(file, /not assignable/);
    await file.expectAnswer('definition', '"line":0', file.after('twi'));
    await file.expectAnswer('inlayHint', 'amount');
    await file.expectAnswer('codeLens', 'range');
    expect(['plugin', 'typescript/lib'].filter((name) => existsSync(path(`node_modules/${name}/ran`)))).toEqual([]);
  });
});

needing('clangd')('clangd', () => {
  test('serves C and C++, and writes nothing into the project', async () => {
    const files = {
      'a.h': 'int twice(int amount);\n',
      'a.c': '#include "a.h"\nint main(void) { return twice(1) + missing; }\n',
      'b.c': '#include "a.h"\nint f(void) { return twice(1); }\n',
      'c.cpp': 'template <class T> T same(T t) { return t; }\nint n = same("text");\n',
    };
    const folders = makeFolders(files);
    folders.write(
      'compile_commands.json',
      JSON.stringify([{ directory: folders.root, file: 'a.c', command: 'cc a.c' }]),
    );
    const { open, root } = await start('clangd', files, folders);
    await expectProblem(open('a.c'), /undeclared identifier/);
    await expectProblem(open('c.cpp'), /Cannot initialize/);
    const file = open('b.c');
    await file.expectAnswer('definition', 'a.h', file.after('twi'));
    await file.expectAnswer('inlayHint', 'amount');
    expect(readdirSync(root)).toEqual([...Object.keys(files), 'compile_commands.json'].sort());
  });
});

needing('go', 'gopls')('gopls', () => {
  test('has hints and semantic tokens', async () => {
    const { open } = await start('gopls', {
      'go.mod': 'module example\n\ngo 1.19\n',
      'a.go': 'package a\n\nfunc twice(amount int) int { return amount * 2 }\n\nvar text string = twice(1)\n',
    });
    const file = open('a.go');
    await expectProblem(file, /cannot use/);
    await file.expectAnswer('definition', '"line":2', file.after('twi'));
    await file.expectAnswer('inlayHint', 'amount');
    await file.expectAnswer('semanticTokens/full', /"data":\[\d/);
  });
});

needing('cargo', 'rust-analyzer')('rust-analyzer', () => {
  const crate = '[package]\nname = "a"\nversion = "0.1.0"\nedition = "2021"\n';

  test("serves a crate without running its build script or its compiler's wrapper", async () => {
    const files = {
      'Cargo.toml': crate,
      'build.rs': 'fn main() { std::fs::write("ran", "").unwrap(); }\n',
      '.cargo/config.toml': '[build]\nrustc-wrapper = "./wrapper"\n',
      wrapper: '#!/bin/sh\ntouch "$(dirname "$0")/ran"\nexec "$@"\n',
      'src/main.rs': 'fn twice(amount: i32) -> i32 { amount * 2 }\nfn main() { let n = twice(1); twice(n, 2); }\n',
    };
    const folders = makeFolders(files);
    chmodSync(folders.path('wrapper'), 0o755);
    const { open, root } = await start('rust-analyzer', files, folders);
    const file = open('src/main.rs');
    await file.expectAnswer('definition', '"line":0', file.after('twi'));
    await file.expectAnswer('diagnostic', 'expected 1 argument');
    await file.expectAnswer('inlayHint', 'i32');
    expect(readdirSync(root)).toEqual(['.cargo', 'Cargo.toml', 'build.rs', 'src', 'wrapper']);
  });

  test("the manual's settings turn on cargo check", async () => {
    const files = { 'Cargo.toml': crate, 'src/main.rs': 'fn main() { let a = vec![1]; drop(a); drop(a); }\n' };
    const folders = makeFolders(files);
    folders.write('../state/settings.json', /\{\s+"rust-analyzer.*?\}/s.exec(manual)[0]);
    await expectProblem((await start('rust-analyzer', files, folders)).open('src/main.rs'), /use of moved value/);
  });
});

describe('finding servers', () => {
  function find(id, programs) {
    const { root, stateDir, write, remove } = makeFolders();
    for (const [name, line] of Object.entries(programs)) chmodSync(write(name, `#!/bin/sh\n${line}\n`), 0o755);
    vi.stubEnv('PATH', root);
    for (const name of ['STILLPOINT_CLANGD', 'STILLPOINT_RUST_ANALYZER']) vi.stubEnv(name, undefined);
    onTestFinished(() => {
      vi.unstubAllEnvs();
      remove();
    });
    return catalogOf(presets).tools.get(id).find({ root, stateDir });
  }

  test('the newest clangd with a version in its name is taken', async () => {
    expect(await find('clangd', { 'clangd-9': '', 'clangd-19': '' })).toMatch(/clangd-19$/);
  });

  test("rustup's proxy without the component counts as missing", async () => {
    await expect(
      find('rust-analyzer', { 'rust-analyzer': 'echo "error: Unknown binary" >&2; exit 1' }),
    ).rejects.toMatchObject({
      problem: { code: 'tool-missing', remedy: expect.stringContaining('rustup component add rust-analyzer') },
    });
  });
});

test("the manual's ten lines add a language", async () => {
  const [, example] = /```jsonc\n(.*?)\n```/s.exec(manual);
  expect(example.split('\n').length).toBeLessThanOrEqual(10);
  const programs = new URL('../../../node_modules/.bin', import.meta.url).pathname;
  vi.stubEnv('PATH', [programs, process.env.PATH].join(delimiter));
  onTestFinished(() => void vi.unstubAllEnvs());
  const files = { 'a.pcss': 'a { colr: red }' };
  const folders = makeFolders(files);
  folders.write(join('..', 'state', 'config.json'), example);
  const file = (await start('postcss', files, folders)).open('a.pcss');
  await expectProblem(file, /Unknown property/);
});
