import { test as base, expect } from '@playwright/test';
import { makeFolders } from '../../server/test/support/folders.ts';
import { runGateway } from '../../server/test/support/processes.ts';
import { lacking } from '../../server/test/support/toolchains.ts';
import { Ide } from './ide.ts';

export { lineOf } from '../../server/test/support/folders.ts';
export { expect };

export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  project: async ({}, use) => {
    const folders = makeFolders();
    await use(folders);
    folders.remove();
  },

  /** Whether the gateway needs npm's registry. */
  online: [false, { option: true }],

  /** Starts a real gateway on the project. */
  serve: async ({ project, online }, use) => {
    const started = [];
    // Reading these doubles the start of every Node process.
    const certificates = online ? {} : { NODE_EXTRA_CA_CERTS: undefined };
    await use(async ({ args = [project.root], env = {}, ...options } = {}) => {
      const flags = ['--port', '0', '--no-open', '--state-dir', project.stateDir];
      const gateway = await runGateway([...flags, ...args], { ...options, env: { ...certificates, ...env } });
      started.push(gateway);
      return gateway;
    });
    await Promise.all(started.map((gateway) => gateway.stop()));
  },

  /** A test fails if the page throws or breaks its content security policy. */
  ide: async ({ page }, use) => {
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.stack));
    page.on('console', (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
    await use(new Ide(page));
    expect(faults).toEqual([]);
  },

  /** Writes files, starts a gateway and opens the first file at `line`. */
  open: async ({ project, serve, ide }, use) => {
    await use(async (files, { line = 1, ...options } = {}) => {
      for (const [name, content] of Object.entries(files)) project.write(name, content);
      const gateway = await serve(options);
      await ide.goto(gateway.url, { file: Object.keys(files)[0], line });
      return gateway;
    });
  },
});

/** Skips the current test or group, by name, where a toolchain is absent. */
export function needs(...tools) {
  const reason = lacking(...tools);
  test.skip(Boolean(reason), reason);
}
