import { fileURLToPath } from 'node:url';
import { defineConfig } from '@playwright/test';
import { launchOptions } from './scripts/chromium.js';

if (process.env.JITTER)
  process.env.NODE_OPTIONS = `--require ${JSON.stringify(fileURLToPath(new URL('e2e/support/jitter.cjs', import.meta.url)))}`;

export default defineConfig({
  testDir: 'e2e',
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  // A test that passes only sometimes has found a bug.
  retries: 0,
  workers: 2,
  // These bound a hang and measure nothing.
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: 'list',
  use: {
    viewport: { width: 1440, height: 900 },
    actionTimeout: 30_000,
    screenshot: 'only-on-failure',
    launchOptions: launchOptions(),
  },
  projects: [
    { name: 'browser', testIgnore: ['package.spec.ts', 'compose.spec.ts'] },
    { name: 'package', testMatch: 'package.spec.ts', timeout: 600_000 },
    { name: 'compose', testMatch: 'compose.spec.ts', timeout: 600_000 },
  ],
});
