// Stands in for an adapter that can't be installed, and for each way of reaching one. It prints what it was sent.
import { createServer } from 'node:net';
import { parseArgs } from 'node:util';
import { DebugSession, OutputEvent, TerminatedEvent } from '@vscode/debugadapter';

const { values, positionals } = parseArgs({ options: { port: { type: 'string' } }, allowPositionals: true });

class Echo extends DebugSession {
  launchRequest(response, launch) {
    const report = { pid: process.pid, cwd: process.cwd(), words: positionals, launch };
    this.sendEvent(new OutputEvent(`${JSON.stringify(report)}\n`, 'stdout'));
    this.sendResponse(response);
    if (launch.crash) setImmediate(() => process.exit(3));
    else if (launch.child)
      this.sendRequest('startDebugging', { request: 'launch', configuration: launch.child }, 20_000, () => {});
    else if (launch.runInTerminal)
      this.runInTerminalRequest({ ...launch.runInTerminal, env: { ERL_AFLAGS: '+D' } }, 20_000, () => {});
    else this.sendEvent(new TerminatedEvent());
  }

  attachRequest(response, attach) {
    this.launchRequest(response, attach);
  }

  initializeRequest(response) {
    this.sendResponse(response);
  }
}

if (values.port === undefined) new Echo().start(process.stdin, process.stdout);
else {
  const server = createServer((socket) => {
    const session = new Echo();
    session.setRunAsServer(true);
    session.start(socket, socket);
  });
  server.listen(Number(values.port), '127.0.0.1', () => console.log(`Ready on port ${server.address().port}`));
}
