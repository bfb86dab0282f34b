import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { protocolTable } from '../../server/test/support/protocol-table.ts';
import { test as base, expect } from './test.ts';

/** What an adapter answered with success, asked, or told, by the gateway's trace. */
function exercised(traceFile, adapter) {
  const entries = readFileSync(traceFile, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  return entries
    .filter((entry) => entry.adapter === adapter)
    .flatMap(({ direction, message: { type, success, command, event } }) => {
      if (type === 'event') return `Event ${event}`;
      return type === 'response' && success ? `${direction === 'from' ? 'Request' : 'Reverse request'} ${command}` : [];
    });
}

export const test = base.extend({
  /** Like `open`. When the test is over, every message that the manual credits to `adapter` must have passed. */
  tour: async ({ open, project, context }, use, testInfo) => {
    const traceFile = join(project.base, 'trace.jsonl');
    let toured = '';
    await context.grantPermissions(['clipboard-read', 'clipboard-write']);
    await use((adapter, files, options = {}) => {
      toured = adapter;
      return open(files, { ...options, env: { STILLPOINT_TRACE: traceFile } });
    });
    if (testInfo.status !== 'passed') return;
    const promised = protocolTable()
      .filter(({ adapter }) => adapter === toured)
      .map(({ kind, name }) => `${kind} ${name}`);
    const seen = exercised(traceFile, toured);
    expect(promised).not.toEqual([]);
    expect(promised.filter((message) => !seen.includes(message))).toEqual([]);
  },
});

/** A `launch.json` with these configurations. */
export function launchFile(...configurations) {
  return {
    '.vscode/launch.json': JSON.stringify({
      configurations: configurations.map((one) => ({ request: 'launch', name: one.type, ...one })),
    }),
  };
}
