// With JITTER set, this is loaded into the tests and their servers. Each connection keeps its order, but what it carries
// is now and then late, so that a test or a page that counts on one connection beating another fails here.
const { Server } = require('node:http');

const MOST_MS = Number(process.env.JITTER);
const LATE_SHARE = 0.3;

// The programs that a gateway debugs run as they would.
if (process.argv[1]?.endsWith('stillpoint.js')) delete process.env.NODE_OPTIONS;

/** Gives a function that runs jobs in order, some of them late. Delays overlap, as on a wire. */
function wire() {
  const jobs = [];
  const drain = () => {
    while (jobs[0]?.due <= performance.now()) jobs.shift().run();
    if (jobs[0]) setTimeout(drain, jobs[0].due - performance.now());
  };
  return (run) => {
    const delay = Math.random() < LATE_SHARE ? Math.random() * MOST_MS : 0;
    if (jobs.push({ run, due: performance.now() + delay }) === 1) drain();
  };
}

function delayCalls(target, method, through, applies = () => true) {
  const plain = target[method];
  target[method] = (...args) => {
    if (!applies(...args)) return plain.apply(target, args);
    through(() => plain.apply(target, args));
    return true;
  };
}

const { emit } = Server.prototype;
Server.prototype.emit = function (event, ...args) {
  if (event === 'connection') for (const method of ['_write', '_writev']) delayCalls(args[0], method, wire());
  if (event === 'upgrade') delayCalls(args[1], 'emit', wire(), (name) => ['data', 'end', 'close'].includes(name));
  if (event !== 'request') return emit.call(this, event, ...args);
  wire()(() => emit.call(this, event, ...args));
  return true;
};
