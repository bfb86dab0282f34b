// Run by `memory.test.ts` under a cap on its heap: each part is given more than its limit, and more than the cap could hold.
import { gzipSync } from 'node:zlib';
import { limits } from '#shared/limits.ts';
import { readRecording } from '#shared/recording/read.ts';
import { tidy } from '../../src/debug/capture.ts';
import { ConsoleLog } from '../../src/debug/console-log.ts';
import { History } from '../../src/history/history.ts';
import { Traffic } from '../../src/inspector/traffic.ts';

const MiB = 2 ** 20;
/** A text of its own in the heap, as one from a message is. */
const fresh = (size) => 'X'.repeat(size).toLowerCase();
const floods = {
  console() {
    const log = new ConsoleLog();
    for (let count = 0; count < 16; count++) log.append({ sessionId: 1, category: 'stdout', text: fresh(4 * MiB) });
    return log.read(log.start, 1).dropped;
  },
  inspector() {
    const traffic = new Traffic();
    const tap = traffic.tap({ protocol: 'lsp', name: 'server', detail: '', send() {} });
    for (let count = 0; count < 18; count++) tap.note('from', fresh(4 * MiB));
    return traffic.since(0, Infinity).passages.length < 18;
  },
  values() {
    const kept = Array.from({ length: 16 }, () => tidy({ command: 'evaluate' }, { result: fresh(4 * MiB) }));
    return kept.every(({ result }) => result.length === limits.valueCharacters + 1);
  },
  history() {
    const history = new History({ stops: limits.historyStops, bytes: 16 * MiB });
    let size = history.size;
    for (let stop = 1; stop <= 64; stop++) {
      const snapshot = { id: stop, stop, threadId: 1, reason: 'step', text: fresh(MiB), answers: {} };
      history.note({ session: { id: 1, name: 'a', type: 'node' }, threads: [], watches: [], snapshot, read() {} });
      size = history.size;
    }
    return size.stops < 64;
  },
  recording() {
    Object.assign(limits, { recordingBytes: 64 * MiB });
    const head = gzipSync('{"format":"stillpoint-recording","version":1}\n');
    const row = gzipSync(`${'["group",[]]'.padEnd(MiB)}\n`);
    const bytes = Buffer.concat([head, ...Array(limits.recordingBytes / MiB).fill(row)]);
    return readRecording('It', bytes).catch(({ message }) => message);
  },
};
for (const [name, flood] of Object.entries(floods)) console.log(name, await flood());
