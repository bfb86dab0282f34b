// For the browser tests: a server with one diagnostic, one lens, one fix and work under way. It names itself by its environment.
import { basename } from 'node:path';

const me = `${process.env.WHO} in ${basename(process.cwd())}`;
const line = process.env.WHO === 'lint' ? 1 : 0;
const spanAt = (line) => ({ start: { line, character: 0 }, end: { line, character: 1 } });

export default {
  capabilities: { codeLensProvider: {}, codeActionProvider: true },
  answers: {
    'textDocument/codeLens': [{ range: spanAt(0), command: { title: `Ask ${me}`, command: 'same' } }],
    'textDocument/codeAction': [
      { title: `Fix by ${me}`, kind: 'quickfix', command: { title: 'Fix', command: 'same' } },
    ],
    async 'workspace/executeCommand'({ command }, server) {
      const actions = [{ title: 'Work' }, { title: 'Crash' }, { title: 'Explain' }];
      const message = `<b>${command}</b> reached ${me}`;
      const chosen = await server.request('window/showMessageRequest', { type: 3, message, actions });
      if (chosen?.title === 'Crash') process.exit(9);
      if (chosen?.title === 'Explain')
        return server.request('window/showDocument', { uri: import.meta.url, selection: spanAt(2), takeFocus: true });
      const value = { kind: 'begin', title: 'Indexing', percentage: 40, cancellable: true };
      if (chosen) server.notify('$/progress', { token: 'work', value });
    },
  },
  on: {
    initialized(_, server) {
      console.error(`${me} has started`);
      const registration = { id: 'c', method: 'workspace/executeCommand', registerOptions: { commands: ['same'] } };
      return server.request('client/registerCapability', { registrations: [registration] });
    },
    'textDocument/didOpen'({ textDocument: { uri } }, server) {
      console.error(`opened ${basename(uri)}`);
      server.notify('textDocument/publishDiagnostics', {
        uri,
        diagnostics: [{ range: spanAt(line), message: me, severity: 1 }],
      });
    },
    'window/workDoneProgress/cancel': ({ token }, server) =>
      server.notify('$/progress', { token, value: { kind: 'end' } }),
  },
};
