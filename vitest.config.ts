import { defineConfig } from 'vitest/config';

// No test here leaves the machine, and this would double the start of each of their thousands of Node processes.
delete process.env.NODE_EXTRA_CA_CERTS;

export default defineConfig({
  test: {
    include: ['{client,server,shared}/{src,test}/**/*.test.ts'],
    // Tests mostly wait for the processes that they start, so no core is kept free.
    maxWorkers: '100%',
    // Many tests start real adapters and servers; these bound a hang and measure nothing.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 20 } },
  },
});
