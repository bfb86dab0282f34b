// Bundles the server with every package that it imports, except the `dependencies` of package.json: those have native
// code or files of their own, or are loaded by a `require` at their first use.
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { licences } from './licences.js';
import { buildNodeAdapter } from './node-adapter.js';
import { unlessUpToDate } from './stamps.js';
import { buildWebServers } from './web-servers.js';

const OUT = 'dist/server';

/** @type {import('esbuild').Plugin} */
const englishZod = {
  name: 'english-zod',
  setup(build) {
    // `z` holds every translation of zod's messages, which are a third of its code.
    build.onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    }));
  },
};

/** @type {import('esbuild').Plugin} */
const withoutUnused = {
  name: 'without-unused',
  setup(build) {
    // Fastify's schemas and `inject`: every start would parse them for nothing.
    const filter = /^(@fastify\/(ajv|fast-json-stringify)-compiler|light-my-request)$/;
    build.onResolve({ filter }, ({ path, importer }) =>
      /node_modules[\\/]@?fastify[\\/]/.test(importer) ? { path, namespace: 'unused' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'unused' }, ({ path }) => ({
      contents: `module.exports = () => { throw new Error('scripts/server.js leaves out ${path}.'); };`,
    }));
  },
};

/** @returns {Promise<void>} */
export async function buildServer() {
  console.error('Building the gateway…');
  const { build } = await import('esbuild');
  const forNode = /** @type {const} */ ({ bundle: true, platform: 'node', write: false });
  const preload = await build({
    ...forNode,
    packages: 'external',
    entryPoints: ['server/src/node-adapter/children/preload.ts'],
    outfile: `${OUT}/node-preload.cjs`,
    format: 'cjs',
    // It is loaded by whichever Node a program starts, and is stepped through as Node's own code is.
    target: 'node14',
    footer: { js: '//# sourceURL=node:stillpoint/preload' },
  });
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const { outputFiles, metafile } = await build({
    ...forNode,
    entryPoints: {
      stillpoint: 'server/src/cli/main.ts',
      reaper: 'server/src/process/reaper.ts',
    },
    outdir: OUT,
    splitting: true,
    format: 'esm',
    target: 'node20.19',
    // ssh2, under dockerode, tries two addons and does without them.
    external: [...Object.keys(dependencies), '*.node', 'cpu-features'],
    // Its `main` is UMD, whose imports esbuild can't follow.
    alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
    // What CommonJS packages expect to find.
    banner: {
      js: "import { createRequire as requireAt } from 'node:module'; const require = requireAt(import.meta.url);",
    },
    define: { __dirname: 'import.meta.dirname', __filename: 'import.meta.filename' },
    // Names are kept and lines are short, so that a stack trace can be read.
    minifyWhitespace: true,
    lineLimit: 120,
    plugins: [englishZod, withoutUnused],
    metafile: true,
  });
  const adapter = await buildNodeAdapter(OUT);
  // Only now, so that a failed build leaves the working one.
  mkdirSync(OUT, { recursive: true });
  for (const name of readdirSync(OUT)) if (name !== 'web') rmSync(`${OUT}/${name}`, { recursive: true });
  for (const { path, contents } of [...outputFiles, ...preload.outputFiles, ...adapter.files])
    writeFileSync(path, contents);
  writeFileSync(`${OUT}/licenses.md`, licences('packages', [...Object.keys(metafile.inputs), ...adapter.inputs]));
  chmodSync(`${OUT}/stillpoint.js`, 0o755);
  const inputs = ['package-lock.json', 'scripts/web-servers.js', 'scripts/licences.js'];
  await unlessUpToDate(`${OUT}/web/.built`, inputs, buildWebServers);
}
