// A stand-in debug adapter, for faults and for features that no real adapter here has.
// Its launch configuration says what it does: `fault` names a way to misbehave. The rest happens on cue.
import { readFileSync } from 'node:fs';

const capabilities = { supportsConfigurationDoneRequest: true };
const pending = new Map();
let threads = [{ id: 0, name: 'main' }];
let byte = 0;
let seq = 0;
let launch = {};
let line = 1;
/** Every request so far, with the reference that it was about. */
const received = [];
const held = [];
/** The arguments of the latest request of each kind. */
const latest = {};
/** By command, what is done in place of an honest answer. The first argument gives those that hold from the start. */
let twists = JSON.parse(process.argv[2] ?? '{}');
/** Answers that wait for a later one to overtake them. */
const overtaken = [];

function write(message) {
  const text = JSON.stringify({ seq: ++seq, ...message });
  process.stdout.write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`);
}

const emit = (event, body) => write({ type: 'event', event, body });
const stop = (reason, threadId = 0) => emit('stopped', { reason, threadId, allThreadsStopped: threads.length === 1 });

function moveTo(target, { threadId }) {
  line = target;
  // The stop comes ahead of the response.
  stop('step', threadId);
}

/** What typing each of these words into the console makes the adapter do. */
const cues = {
  upgrade() {
    const flags = [
      'StepBack',
      'CancelRequest',
      'TerminateThreadsRequest',
      'SingleThreadExecutionRequests',
      'ReadMemoryRequest',
    ];
    emit('capabilities', { capabilities: Object.fromEntries(flags.map((flag) => [`supports${flag}`, true])) });
  },
  work() {
    emit('progressStart', { progressId: 'index', title: 'Indexing', cancellable: true });
    emit('progressUpdate', { progressId: 'index', message: 'symbols', percentage: 40 });
  },
  spawn() {
    threads = [...threads, { id: 1, name: 'helper' }];
    emit('thread', { reason: 'started', threadId: 1 });
    stop('breakpoint', 1);
  },
  group() {
    emit('output', { output: 'outer\n', group: 'start', source: { path: launch.program }, line: 2 });
    emit('output', { output: 'inner\n', group: 'startCollapsed' });
    emit('output', { output: 'hidden\n' });
    emit('output', { output: '', group: 'end' });
    emit('output', { output: '', group: 'end' });
    emit('output', { output: 'Licence expires soon', category: 'important' });
  },
  fail() {
    throw { format: 'No {thing} in {place}.', variables: { thing: '<b>symbol</b>', place: 'libc' } };
  },
  hang: (seq) => new Promise((_, reject) => pending.set(seq, reject)),
  ask() {
    write({ type: 'request', command: 'scripted/question', arguments: { n: 20 } });
  },
  child() {
    write({
      type: 'request',
      command: 'startDebugging',
      arguments: { request: 'launch', configuration: { name: 'child', program: launch.program } },
    });
  },
  again: () => emit('terminated', { restart: { attempt: 2 } }),
};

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
  async threads() {
    if (launch.fault === 'slow-threads') await new Promise((resolve) => pending.set('threads', resolve));
    return { threads };
  },
  'scripted/release': () => pending.get('threads')(),
  stackTrace: () => ({ stackFrames: [{ id: line, name: 'main', line, column: 1, source: { path: launch.program } }] }),
  scopes: () => ({ scopes: [{ name: 'Locals', variablesReference: 1, expensive: false }] }),
  variables({ variablesReference }) {
    if (launch.fault === 'slow-values' && line === 1) {
      if (variablesReference > 1) return new Promise((resolve) => held.push(resolve));
      const object = (_, index) => ({ name: `v${index}`, value: '{}', variablesReference: index + 2 });
      return { variables: Array.from({ length: 20 }, object) };
    }
    const text = readFileSync(launch.program, 'utf8').split('\n')[line - 1];
    return { variables: [{ name: 'text', value: text, variablesReference: 0 }] };
  },
  async evaluate({ expression, context }, seq) {
    await (context === 'repl' ? cues[expression] : cues.hang)(seq);
    return { result: 'done', variablesReference: 0 };
  },
  cancel({ progressId, requestId }) {
    if (progressId) emit('progressEnd', { progressId });
    pending.get(requestId)?.({ format: 'cancelled' });
  },
  stepBack: (args) => moveTo(line - 1, args),
  reverseContinue: (args) => moveTo(1, args),
  continue: () => ({ allThreadsContinued: false }),
  terminateThreads({ threadIds }) {
    threads = threads.filter(({ id }) => !threadIds.includes(id));
    for (const threadId of threadIds) emit('thread', { reason: 'exited', threadId });
  },
  readMemory: ({ memoryReference }) => ({ address: memoryReference, data: Buffer.from([byte]).toString('base64') }),
  // A request that changes things behind the gateway's back, as another tool on the same program would.
  'scripted/meddle'() {
    line++;
    emit('invalidated', { areas: ['stacks'] });
  },
  'scripted/poke'() {
    byte++;
    emit('memory', { memoryReference: '0x10', offset: 0, count: 1 });
  },
  'scripted/received': () => ({ received }),
  'scripted/finish'() {
    for (const resolve of held.splice(0))
      resolve({ variables: [{ name: 'late', value: '{}', variablesReference: 99 }] });
  },
  'scripted/launch': () => launch,
  'scripted/emit': ({ event, body }) => emit(event, body),
  'scripted/latest': () => latest,
  /** From now on `command` is answered with `body`, after `events`. */
  'scripted/answer'({ command, body, events = [] }) {
    handlers[command] = () => {
      for (const one of events) emit(one.event, one.body);
      return body;
    };
  },
  'scripted/twist'(args) {
    twists = args;
  },
  'scripted/write': ({ text }) => void process.stdout.write(text),
  next(args) {
    if (launch.fault === 'refuse-step')
      throw { format: 'Cannot step in {place}.', variables: { place: 'a signal handler' } };
    moveTo(line + 1, args);
  },
  'scripted/echo'(args) {
    emit('scripted/echoed', args);
    return args;
  },
  disconnect: () => (launch.fault === 'deaf' ? new Promise(() => {}) : undefined),
};

async function answer({ seq: request_seq, command, arguments: args }) {
  const response = { type: 'response', request_seq, command };
  latest[command] = args;
  if (!command.startsWith('scripted/')) received.push(`${command} ${args?.variablesReference ?? ''}`.trim());
  const twist = twists[command] ?? twists['*'];
  if (twist === 'silent') return;
  if (typeof twist === 'object') return write({ ...response, success: true, ...twist });
  try {
    const honest = { ...response, success: true, body: await handlers[command](args, request_seq) };
    if (twist === 'backwards') {
      if (overtaken.unshift(honest) === 1) setTimeout(() => overtaken.splice(0).forEach(write), 5);
      return;
    }
    write(honest);
    if (twist === 'twice') write({ ...response, success: false, message: 'second thoughts' });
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
    else emit('scripted/answered', message);
  }
});
