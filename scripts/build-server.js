import { chmodSync } from 'node:fs';
import { build } from 'esbuild';

/** Bundles the server's programs into `dist/server`. Packages stay outside, as dependencies. */
export async function buildServer() {
  await build({
    entryPoints: {
      stillpoint: 'server/src/cli/main.ts',
      'node-adapter': 'server/src/node-adapter/main.ts',
      reaper: 'server/src/process/reaper.ts',
    },
    outdir: 'dist/server',
    bundle: true,
    splitting: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20.19',
  });
  chmodSync('dist/server/stillpoint.js', 0o755);
}
