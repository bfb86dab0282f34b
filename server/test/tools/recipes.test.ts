// The real npm, pip and go, on packages that the tests make, so that no registry is needed.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { python } from '../../src/presets/python.ts';
import { installedPath } from '../../src/tools/find.ts';
import { debug } from '../support/debugging.ts';
import { makeFolders } from '../support/folders.ts';
import { descendants } from '../support/processes.ts';
import { lacking, tool } from '../support/toolchains.ts';
import { cli, configure, writeAll } from './fixtures.ts';

function zip(folder, file) {
  const program = `import os, sys, zipfile
with zipfile.ZipFile(sys.argv[1], 'w') as archive:
    for at, _, names in os.walk('.'):
        for name in names: archive.write(os.path.join(at, name))`;
  execFileSync(tool('python').path, ['-c', program, file], { cwd: folder });
}

/** The system's debugpy as a wheel of the pinned version. Debian keeps apart what the published wheel holds. */
function debugpyWheel(base) {
  const version = python.tools.debugpy.install.pip.debugpy;
  const where = ['-c', 'import debugpy; print(debugpy.__path__[0])'];
  const packages = dirname(execFileSync(tool('debugpy').path, where, { encoding: 'utf8' }).trim());
  const tree = join(base, 'wheel');
  const options = { recursive: true, dereference: true, filter: (path) => basename(path) !== '__pycache__' };
  for (const name of readdirSync(packages).filter((name) => !name.endsWith('-info'))) {
    const into = /^(debugpy|bytecode)$/.test(name) ? '.' : /^_?pydev/.test(name) && 'debugpy/_vendored/pydevd';
    if (into) cpSync(join(packages, name), join(tree, into, name), options);
  }
  writeAll(join(tree, `debugpy-${version}.dist-info`), {
    METADATA: `Metadata-Version: 2.1\nName: debugpy\nVersion: ${version}\n`,
    WHEEL: 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n',
    RECORD: '',
  });
  zip(tree, join(base, `debugpy-${version}-py3-none-any.whl`));
}

test.skipIf(lacking('debugpy'))(
  "an installed debugpy debugs the project's own interpreter, which has none",
  { timeout: 180_000 },
  async () => {
    const files = { 'main.py': 'import sys\nprefix = sys.prefix\nprint(prefix)  # BREAK\n' };
    const folders = makeFolders(files);
    debugpyWheel(folders.base);
    execFileSync(tool('python').path, ['-m', 'venv', '--without-pip', folders.path('.venv')]);
    const env = { PIP_NO_INDEX: '1', PIP_FIND_LINKS: folders.base };
    const { code, stderr } = await cli(folders, ['tools', 'install', 'debugpy'], env);
    expect(code, stderr).toBe(0);

    const { value } = await (await debug(files, { folders })).paused();
    expect(await value('prefix')).toBe(`'${folders.path('.venv')}'`);
    expect(await value('sys.modules["debugpy"].__file__')).toContain(`${folders.stateDir}/tools/debugpy/`);
    expect(descendants(process.pid).map(({ command }) => command)).toContain(
      `${installedPath(folders, 'debugpy')} -m debugpy.adapter`,
    );
  },
);

test.skipIf(lacking('go', 'python'))('go install builds the pinned version, and update follows the pin', async () => {
  const folders = makeFolders();
  onTestFinished(folders.remove);
  const module = 'example.test/greeter';
  const proxy = join(folders.base, 'proxy');
  const env = {
    GOPROXY: pathToFileURL(proxy).href,
    GOSUMDB: 'off',
    GOFLAGS: '-modcacherw',
    GOMODCACHE: join(folders.base, 'modules'),
  };
  const versions = ['v1.0.0', 'v1.1.0'];
  for (const version of versions) {
    const [tree, served] = [join(folders.base, version), join(proxy, module, '@v')];
    const main = `package main\nimport "os"\nfunc main() { os.Stdout.WriteString("${version}") }\n`;
    writeAll(join(tree, `${module}@${version}`), { 'go.mod': `module ${module}\n`, 'main.go': main });
    writeAll(served, {
      list: versions.join('\n'),
      [`${version}.info`]: { Version: version },
      [`${version}.mod`]: `module ${module}\n`,
    });
    zip(tree, join(served, `${version}.zip`));
  }
  for (const [index, action] of ['install', 'update'].entries()) {
    configure(folders, { tools: { greeter: { go: module, version: versions[index] } } });
    const { code, stderr } = await cli(folders, ['tools', action, 'greeter'], env);
    expect(code, stderr).toBe(0);
    expect(execFileSync(installedPath(folders, 'greeter'), { encoding: 'utf8' })).toBe(versions[index]);
  }
});

test("npm uses the user's registry and not the folder's, and runs install scripts only if the entry says so", async () => {
  const folders = makeFolders({ 'package.json': '{}', '.npmrc': 'dry-run=true\n' });
  onTestFinished(folders.remove);
  const manifest = { name: 'greeter', version: '1.0.0', scripts: { postinstall: 'echo > ran' } };
  writeAll(folders.base, { 'package/package.json': manifest, 'package/main.js': '' });
  const archive = execFileSync('tar', ['-cz', 'package'], { cwd: folders.base });
  const registry = createServer(({ url, headers }, response) => {
    const versions = { '1.0.0': { ...manifest, dist: { tarball: `http://${headers.host}/greeter.tgz` } } };
    response.end(url === '/greeter.tgz' ? archive : JSON.stringify({ name: 'greeter', versions }));
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void registry.close());
  await once(registry, 'listening');
  const env = {
    npm_config_registry: `http://127.0.0.1:${registry.address().port}`,
    npm_config_noproxy: '127.0.0.1',
    npm_config_cache: join(folders.base, 'cache'),
  };
  // From here, an npm that looked upwards would find the folder's settings.
  const inside = { ...folders, stateDir: folders.path('state') };
  for (const scripts of [undefined, true]) {
    configure(inside, { tools: { greeter: { npm: { greeter: '1.0.0' }, file: 'greeter/main.js', scripts } } });
    const { code, stderr } = await cli(inside, ['tools', 'install', 'greeter'], env);
    expect(code, stderr).toBe(0);
    expect(existsSync(join(installedPath(inside, 'greeter'), '../ran')), stderr).toBe(Boolean(scripts));
  }
});
