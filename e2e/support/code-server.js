// A scenario for the scripted language server, with what no real one here does on demand.
const range = (line, from = 0, to = from) => ({ start: { line, character: from }, end: { line, character: to } });
const insert = (uri, newText, version = null) => ({
  textDocument: { uri, version },
  edits: [{ range: range(0), newText }],
});
const beside = (uri, name) => new URL(name, uri).href;
const COMMAND = 'command:editor.action.selectAll';

/** By the title of their code action, which holds the first and has the others sent as `workspace/applyEdit`. */
const edits = {
  Reshape: (at) => [
    insert(at('old.txt'), 'one '),
    { kind: 'rename', oldUri: at('old.txt'), newUri: at('sub/new.txt') },
    insert(at('sub/new.txt'), 'two '),
    { kind: 'create', uri: at('kept.txt'), options: { ignoreIfExists: true } },
    { kind: 'create', uri: at('over.txt'), options: { overwrite: true } },
    insert(at('over.txt'), 'fresh'),
    { kind: 'delete', uri: at('gone.txt') },
    { kind: 'delete', uri: at('never.txt'), options: { ignoreIfNotExists: true } },
  ],
  Collide: (at) => [
    insert(at('kept.txt'), 'still '),
    { kind: 'create', uri: at('over.txt') },
    { kind: 'delete', uri: at('kept.txt') },
  ],
  Stale: (at) => [insert(at('main.toy'), 'late ', 99)],
};

let askedBefore = false;
let opened = '';
let many = 10_000;
const editOf = (title) => ({ documentChanges: edits[title]((name) => beside(opened, name)) });

export default {
  capabilities: {
    hoverProvider: true,
    renameProvider: true,
    codeActionProvider: true,
    codeLensProvider: {},
    documentLinkProvider: {},
    executeCommandProvider: { commands: ['edit'] },
    diagnosticProvider: { interFileDependencies: false, workspaceDiagnostics: true },
  },
  on: {
    'textDocument/didOpen': ({ textDocument }) => {
      opened = textDocument.uri;
    },
  },
  answers: {
    'textDocument/codeLens': () => new Promise(() => {}),
    'textDocument/hover': { contents: { kind: 'markdown', value: `<b>bold</b> [run](${COMMAND}) ends` } },
    'textDocument/documentLink': [
      { range: range(1, 0, 4), target: COMMAND },
      { range: range(3, 0, 4), target: 'https://example.invalid/a%20b' },
    ],
    'textDocument/diagnostic': () => ({
      kind: 'full',
      items: Array.from({ length: many }, (_, n) => ({
        range: range(2, 0, 1),
        severity: 2,
        message: `<i>odd</i> ${n}.`,
      })),
    }),
    'workspace/diagnostic': () => ({
      items: opened
        ? [
            {
              kind: 'full',
              uri: beside(opened, 'far.toy'),
              version: null,
              items: [{ range: range(0), severity: 1, message: 'Far away' }],
            },
          ]
        : [],
    }),
    'textDocument/codeAction': async ({ context }, server) => {
      // The first time that the user asks, it is slow, and news of diagnostics overtakes its answer.
      if (context.triggerKind === 1 && !askedBefore) {
        askedBefore = true;
        const range = { start: { line: 2, character: 0 }, end: { line: 2, character: 1 } };
        server.notify('textDocument/publishDiagnostics', {
          uri: opened,
          diagnostics: [{ range, severity: 4, message: 'Hm.' }],
        });
        await new Promise((resolve) => setTimeout(resolve, 1200));
      }
      return [...Object.keys(edits), 'Forgive'].map((title) => ({
        title,
        kind: 'quickfix',
        ...(title === 'Reshape'
          ? { edit: editOf(title) }
          : { command: { title, command: 'edit', arguments: [title] } }),
      }));
    },
    'textDocument/rename': () => {
      throw new Error('That cannot be renamed.');
    },
    async 'workspace/executeCommand'({ arguments: [title] }, server) {
      if (title === 'Forgive') {
        many = 0;
        return server.request('workspace/diagnostic/refresh');
      }
      await server.request('workspace/applyEdit', { edit: editOf(title) });
    },
  },
};
