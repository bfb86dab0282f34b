import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** Vitest takes a short file to be a quick one, and would leave the longest to run alone at the end. */
class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const long = ({ moduleId }: TestSpecification): number => Number(moduleId.endsWith('many-launches.test.ts'));
    return (await super.sort(files)).sort((a, b) => long(b) - long(a));
  }
}

export default defineConfig({
  test: {
    include: ['{client,server,shared}/{src,test}/**/*.test.ts'],
    // Tests mostly wait for the processes that they start, so no core is kept free.
    maxWorkers: '100%',
    sequence: { sequencer: LongestFirst },
    // Many tests start real adapters and servers; these bound a hang and measure nothing.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 20 } },
  },
});
