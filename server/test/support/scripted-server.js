// A language server that does what a scenario says: `node scripted-server.js SCENARIO`, where SCENARIO is JSON, or the
// path of a module whose default export is one. All of a scenario's keys are optional:
//   capabilities  laid over `{ textDocumentSync: 1 }`
//   answers       by method: the result, or `(params, server) => result`, which may be async or throw
//   on            by method: messages to send once it has come, or `(params, server) => void`
//   log           a file that gets each message received as a line of JSON, with `pid` and `cwd`
// Other requests are answered with null. These are built in: `script/send` (sends its parameters as a message; with an
// `id` it is a request, and gives the whole answer), `script/state`, `script/never`, and `script/exit` ({ code, stderr }).
import { appendFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

const given = process.argv[2] ?? '{}';
const scenario = given.startsWith('{') ? JSON.parse(given) : (await import(pathToFileURL(given).href)).default;
const waiting = new Map();
let lastId = 0;

function write(message) {
  const text = JSON.stringify({ jsonrpc: '2.0', ...message });
  process.stdout.write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`);
}

function send(message) {
  if (!('id' in message)) return write(message);
  write({ ...message, id: ++lastId });
  return new Promise((resolve) => waiting.set(lastId, resolve));
}

const server = {
  /** The text of each open document, by URI. */
  documents: new Map(),
  received: [],
  notify: (method, params) => send({ method, params }),
  request: async (method, params) => (await send({ id: 0, method, params })).result,
};

const answers = {
  initialize: () => ({
    capabilities: { textDocumentSync: 1, ...scenario.capabilities },
    serverInfo: { name: 'scripted', version: '1.2.3' },
  }),
  'script/send': send,
  'script/state': () => ({
    pid: process.pid,
    cwd: process.cwd(),
    open: [...server.documents.keys()],
    received: server.received,
  }),
  'script/never': () => new Promise(() => {}),
  ...scenario.answers,
};

function follow({ method, params }) {
  const uri = params?.textDocument?.uri;
  if (method === 'textDocument/didOpen') server.documents.set(uri, params.textDocument.text);
  if (method === 'textDocument/didChange') server.documents.set(uri, params.contentChanges.at(-1).text);
  if (method === 'textDocument/didClose') server.documents.delete(uri);
  if (method === 'exit') process.exit(0);
  if (method === 'script/exit') process.stderr.write(params?.stderr ?? '', () => process.exit(params?.code ?? 1));
}

async function receive(message) {
  const { id, method, params } = message;
  server.received.push(message);
  if (scenario.log)
    appendFileSync(scenario.log, `${JSON.stringify({ pid: process.pid, cwd: process.cwd(), ...message })}\n`);
  if (!method) return waiting.get(id)?.(message);
  follow(message);
  if (id !== undefined) {
    const answer = answers[method];
    try {
      write({ id, result: (await (typeof answer === 'function' ? answer(params, server) : answer)) ?? null });
    } catch (error) {
      write({ id, error: { code: error.code ?? -32603, message: error.message } });
    }
  }
  const reaction = scenario.on?.[method] ?? [];
  if (typeof reaction === 'function') await reaction(params, server);
  else reaction.forEach(send);
}

let buffer = Buffer.alloc(0);
for await (const chunk of process.stdin) {
  buffer = Buffer.concat([buffer, chunk]);
  for (let start = buffer.indexOf('\r\n\r\n') + 4; start >= 4; start = buffer.indexOf('\r\n\r\n') + 4) {
    const end = start + Number(/Content-Length: (\d+)/i.exec(buffer.toString('latin1', 0, start))[1]);
    if (buffer.length < end) break;
    void receive(JSON.parse(buffer.toString('utf8', start, end)));
    buffer = buffer.subarray(end);
  }
}
