// How fast Record goes, on a program with calls and a few objects and arrays in scope.
import { once } from 'node:events';
import { WebSocket } from 'ws';
import { stackOf } from '#shared/debug/snapshot.ts';
import { childrenOf, scopeNodes } from '#shared/debug/value-tree.ts';
import { Past } from '#shared/history/past.ts';
import { makeFolders } from '../../server/test/support/folders.ts';
import { runGateway } from '../../server/test/support/processes.ts';

const NODE = `class Account {
  constructor(owner) {
    this.owner = owner;
    this.balance = 0;
    this.recent = [];
  }
}
function post(account, entry) {
  account.balance += entry.amount;
  account.recent.push(entry);
  if (account.recent.length > 3) account.recent.shift();
}
function run() {
  const accounts = ['ada', 'grace', 'alan'].map((owner) => new Account(owner));
  const totals = { entries: 0, kinds: [0, 0] };
  for (let day = 0; ; day++) {
    const entry = { day, amount: day % 7, tags: ['daily'] };
    post(accounts[day % 3], entry);
    totals.entries += 1;
    totals.kinds[day % 2] += entry.amount; // CHECK
  }
}
run();
`;

const PYTHON = `class Account:
    def __init__(self, owner):
        self.owner = owner
        self.balance = 0
        self.recent = []
def post(account, entry):
    account.balance += entry['amount']
    account.recent.append(entry)
    if len(account.recent) > 3: account.recent.pop(0)
def run():
    accounts = [Account(owner) for owner in ['ada', 'grace', 'alan']]
    totals = {'entries': 0, 'kinds': [0, 0]}
    for day in range(10 ** 9):
        entry = {'day': day, 'amount': day % 7, 'tags': ['daily']}
        post(accounts[day % 3], entry)
        totals['entries'] += 1
        totals['kinds'][day % 2] += entry['amount']  # CHECK
run()
`;

export const recorded = {
  Node: { file: 'main.js', text: NODE, limit: 3000 },
  Python: { file: 'main.py', text: PYTHON, limit: 300 },
};

/** At each pass, the newest entry of the day's account, four levels down, must be that day's. */
function check(past: Past, line: number): void {
  const passes = past.moments.filter(({ place }) => place.line === line);
  if (passes.length < past.moments.length / 20) throw new Error(`Line ${line} was recorded ${passes.length} times.`);
  for (const [day, moment] of passes.entries()) {
    const { answers, threadId } = past.snapshotOf(moment);
    let [node] = scopeNodes(answers, stackOf(answers, threadId).frames[0].id);
    for (const name of ['accounts', day % 3, 'recent', Math.min(2, Math.floor(day / 3)), 'day'])
      node = node && childrenOf(answers, node).find(({ variable }) => variable.name.replaceAll("'", '') === `${name}`);
    if (node?.variable.value !== `${day}`)
      throw new Error(`Stop ${moment.index} doesn't have the entry of day ${day}.`);
  }
}

/** Stops a second, from the first to the last, with a viewer that is sent the history as a page is. */
export async function recordRate({ file, text, limit }: (typeof recorded)['Node']): Promise<number> {
  const project = makeFolders({ [file]: text });
  const gateway = await runGateway([project.root, '--port', '0', '--no-open', '--state-dir', project.stateDir]);
  const headers = { authorization: `Bearer ${gateway.url.searchParams.get('token')}` };
  const [dap, history] = ['dap', 'history'].map((route) => new WebSocket(new URL(route, gateway.url), { headers }));
  try {
    const past = new Past();
    const complete = new Promise<void>((resolve, reject) => {
      history.on('message', (data) => {
        past.apply(JSON.parse(`${data}`));
        if (past.moments.length >= limit) resolve();
      });
      dap.on('message', (data) => {
        const { success, message, body } = JSON.parse(`${data}`);
        if (success === false || body?.session?.phase === 'ended')
          reject(new Error(message ?? body.session.problem?.message ?? `${file} ended early.`));
      });
    });
    await once(dap, 'open');
    const requests = { 'stillpoint/join': {}, 'stillpoint/start': { file, record: { mode: 'steps', limit } } };
    for (const [seq, [command, args]] of Object.entries(requests).entries())
      dap.send(JSON.stringify({ seq: seq + 1, type: 'request', command, arguments: args }));
    await complete;
    check(past, text.split('\n').findIndex((line) => line.includes('CHECK')) + 1);
    return (1000 * (limit - 1)) / past.moments[limit - 1].time;
  } finally {
    dap.terminate();
    history.terminate();
    await gateway.stop();
    project.remove();
  }
}
