import { existsSync } from 'node:fs';
import { checkout } from './processes.ts';

/** Where a package that only tests use is installed, such as `jest` or `mocha`. */
export const testPackage = (name) => `${checkout}.tools/node_modules/${name}`;

function find(major) {
  const own = process.versions.node.startsWith(`${major}.`);
  const path = own ? process.execPath : `${checkout}.tools/node${major}/bin/node`;
  const lacking = existsSync(path) ? '' : `needs Node ${major}`;
  if (lacking && process.env.REQUIRE_TOOLCHAINS) throw new Error(`This suite ${lacking}, which is not at ${path}.`);
  return { major, path, lacking, name: `Node ${major}${lacking && ' (not installed)'}` };
}

/** Each has a `name`, the `path` of its executable, and as `lacking` why its tests must be skipped, or `''`. */
export const runtimes = [20, 22, 24].map(find);
export const [node20, node22, node24] = runtimes;
