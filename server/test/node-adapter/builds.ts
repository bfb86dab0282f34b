import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { checkout } from '../support/processes.ts';

const tsc = (options) => (folder) => {
  const flags = `--rootDir src --outDir dist --noCheck --rewriteRelativeImportExtensions ${options}`;
  execFileSync(join(checkout, 'node_modules/.bin/tsc'), ['src/main.ts', 'src/late.ts', ...flags.split(' ')], {
    cwd: folder,
  });
};

const esbuild = (options) => (folder) => {
  const common = { entryPoints: ['src/main.ts'], outdir: 'dist', bundle: true, platform: 'node', sourcemap: true };
  buildSync({ absWorkingDir: folder, ...common, ...options });
};

/** Ways to turn `src/main.ts` and `src/late.ts` into `dist/main.js`, with the package's `type` that each needs. */
export const builds = {
  tscModules: { type: 'module', build: tsc('--module nodenext --target es2022 --sourceMap') },
  tscDownLevelled: { type: 'commonjs', build: tsc('--module commonjs --target es2015 --inlineSourceMap') },
  bundle: { type: 'module', build: esbuild({ format: 'esm' }) },
  bundleDownLevelled: { type: 'commonjs', build: esbuild({ target: 'es2016', sourcemap: 'inline' }) },
  minified: { type: 'commonjs', build: esbuild({ minify: true }) },
  minifiedDownLevelled: { type: 'commonjs', build: esbuild({ minify: true, target: 'es2016' }) },
};
