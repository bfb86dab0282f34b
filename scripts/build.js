import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { brotliCompress, constants } from 'node:zlib';
import { buildElement, buildEmbedApi } from './embed.js';
import { buildFirstPaint } from './first-paint.js';
import { buildPlayer } from './player.js';
import { buildServer } from './server.js';
import { unlessUpToDate } from './stamps.js';

/** Level 11 is a tenth smaller and takes over half a minute. */
const BROTLI_LEVEL = 6;

const common = ['shared/src', 'package-lock.json', 'scripts/build.js', 'scripts/embed.js'];

/** @returns {Promise<void>} */
export async function buildClient() {
  console.error('Building the page…');
  const { build } = await import('vite');
  const { monacoInParts } = await import('./monaco.js');
  // In one build, the IDE and the live embed share one copy of Monaco.
  const input = ['client/index.html', 'client/embed.html'];
  await build({ logLevel: 'warn', build: { rolldownOptions: { input, output: monacoInParts() } } });
  // In that build, what the hub's page shares with them would be cut into a dozen files to wait for.
  await build({
    logLevel: 'warn',
    build: { emptyOutDir: false, license: false, rolldownOptions: { input: 'client/hub.html' } },
  });
  await buildFirstPaint();
  await buildPlayer();
  await buildElement();
  await buildEmbedApi();
  const params = { [constants.BROTLI_PARAM_QUALITY]: BROTLI_LEVEL };
  // The gateway unpacks one for a client that can't.
  await Promise.all(
    readdirSync('dist/client/assets').map(async (name) => {
      const file = `dist/client/assets/${name}`;
      writeFileSync(`${file}.br`, await promisify(brotliCompress)(readFileSync(file), { params }));
      rmSync(file);
    }),
  );
}

/**
 * Builds whichever of the two halves is out of date.
 * @returns {Promise<void>}
 */
export async function build() {
  await unlessUpToDate(
    'dist/server/.built',
    [
      'server/src',
      'scripts/server.js',
      'scripts/node-adapter.js',
      'scripts/web-servers.js',
      'scripts/licences.js',
      ...common,
    ],
    buildServer,
  );
  await unlessUpToDate(
    'dist/client/.built',
    [
      'client/src',
      'client/index.html',
      'client/hub.html',
      'client/embed.html',
      'client/player.html',
      'scripts/first-paint.js',
      'scripts/monaco.js',
      'scripts/monaco-enums.js',
      'scripts/monaco-unused.js',
      'scripts/player.js',
      'vite.config.ts',
      ...common,
    ],
    buildClient,
  );
}
