// A stand-in debug adapter, for faults and for features that no real adapter here has.
// Its launch configuration says what it does: `fault` names a way to misbehave.
import { readFileSync } from 'node:fs';

const capabilities = { supportsConfigurationDoneRequest: true };
let seq = 0;
let launch = {};
let line = 1;

function write(message) {
  const text = JSON.stringify({ seq: ++seq, ...message });
  process.stdout.write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`);
}

const emit = (event, body) => write({ type: 'event', event, body });
const stop = (reason) => emit('stopped', { reason, threadId: 0, allThreadsStopped: true });

const faults = {
  stray: () => process.stdout.write('warming up…\n'),
  huge: () => process.stdout.write('Content-Length: 99999999999\r\n\r\n'),
  crash: () => process.stderr.write('out of cheese\n', () => process.exit(3)),
};

const handlers = {
  initialize: () => capabilities,
  launch(args) {
    launch = args;
    faults[launch.fault]?.();
    emit('initialized');
  },
  setBreakpoints: ({ breakpoints }) => ({ breakpoints: breakpoints.map(() => ({ verified: true })) }),
  configurationDone: () => stop('entry'),
  threads: () => ({ threads: [{ id: 0, name: 'main' }] }),
  stackTrace: () => ({ stackFrames: [{ id: line, name: 'main', line, column: 1, source: { path: launch.program } }] }),
  scopes: () => ({ scopes: [{ name: 'Locals', variablesReference: 1, expensive: false }] }),
  variables() {
    const text = readFileSync(launch.program, 'utf8').split('\n')[line - 1];
    return { variables: [{ name: 'text', value: text, variablesReference: 0 }] };
  },
  evaluate: () => new Promise(() => {}),
  next() {
    if (launch.fault === 'refuse-step')
      throw { format: 'Cannot step in {place}.', variables: { place: 'a signal handler' } };
    line++;
    // The stop comes ahead of the response.
    stop('step');
  },
  'scripted/echo'(args) {
    emit('scripted/echoed', args);
    return args;
  },
  disconnect: () => (launch.fault === 'deaf' ? new Promise(() => {}) : undefined),
};

async function answer({ seq: request_seq, command, arguments: args }) {
  const response = { type: 'response', request_seq, command };
  try {
    write({ ...response, success: true, body: await handlers[command](args) });
  } catch (error) {
    write({ ...response, success: false, message: 'failed', body: { error: { id: 1, format: `${error}`, ...error } } });
  }
}

process.on('SIGTERM', () => launch.fault === 'deaf' || process.exit(0));
let buffer = Buffer.alloc(0);
process.stdin.on('data', (chunk) => {
  buffer = Buffer.concat([buffer, chunk]);
  for (;;) {
    const header = /^Content-Length: (\d+)\r\n\r\n/.exec(buffer.toString('latin1', 0, 40));
    const end = header && header[0].length + Number(header[1]);
    if (!header || buffer.length < end) return;
    const message = JSON.parse(buffer.toString('utf8', header[0].length, end));
    buffer = buffer.subarray(end);
    if (message.type === 'request') void answer(message);
  }
});
