// The versions of Node that the tests debug, beside the one that runs them.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { unlessUpToDate } from './stamps.js';

const VERSIONS = { 20: '20.20.2', 22: '22.22.3', 24: '24.16.0' };

/**
 * Installs conda-forge's builds in `.tools/node22` and so on. Without micromamba it says so, and their tests are skipped.
 * @returns {Promise<void>}
 */
export async function installTestNodes() {
  const others = Object.entries(VERSIONS).filter(([major]) => !process.versions.node.startsWith(`${major}.`));
  if (spawnSync('micromamba', ['--version']).error) {
    console.error(`Node ${others.map(([major]) => major).join(' and ')} can't be installed without micromamba.`);
    return;
  }
  for (const [major, version] of others) {
    const folder = resolve(`.tools/node${major}`);
    await unlessUpToDate(`${folder}/.installed`, ['scripts/test-nodes.js'], () => {
      rmSync(folder, { recursive: true, force: true });
      const create = ['create', '--quiet', '--yes', '--prefix', folder, '--override-channels', '-c', 'conda-forge'];
      const { status } = spawnSync('micromamba', [...create, `nodejs=${version}`], { stdio: 'inherit' });
      if (status !== 0) throw new Error(`micromamba could not install Node ${version}.`);
    });
  }
}
