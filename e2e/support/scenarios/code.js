// A scenario for the scripted language server, with what no real one here does on demand.
const range = (line, from = 0, to = from) => ({ start: { line, character: from }, end: { line, character: to } });
const insert = (uri, newText, version = null) => ({
  textDocument: { uri, version },
  edits: [{ range: range(0), newText }],
});
const beside = (uri, name) => new URL(name, uri).href;
const COMMAND = 'command:editor.action.selectAll';

/** By the title of their code action, which holds Reshape and Risky, and has the others sent as `workspace/applyEdit`. */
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
  Overlap: (at) => [
    insert(at('kept.txt'), 'never '),
    { ...insert(at('main.toy')), edits: [range(1, 1, 4), range(1, 0, 2)].map((range) => ({ range, newText: '?' })) },
  ],
  Stale: (at) => [insert(at('main.toy'), 'late ', 99)],
  Risky: (at) => [{ kind: 'delete', uri: at('full'), options: { recursive: true }, annotationId: 'risk' }],
  Shallow: (at) => [{ kind: 'delete', uri: at('full'), annotationId: 'risk' }],
};
const changeAnnotations = { risk: { label: 'Delete <full>', description: 'It is in use.', needsConfirmation: true } };

/** News of diagnostics, which has the page look for code actions again, comes well before the answer. */
async function dawdle(server, message) {
  const diagnostics = [{ range: range(2, 0, 1), severity: 4, message }];
  server.notify('textDocument/publishDiagnostics', { uri: opened, diagnostics });
  await new Promise((resolve) => setTimeout(resolve, 1200));
}

let askedBefore = false;
let onChange = () => {};
let opened = '';
let many = 10_000;
const editOf = (title) => ({ documentChanges: edits[title]((name) => beside(opened, name)), changeAnnotations });

export default {
  capabilities: {
    hoverProvider: true,
    renameProvider: true,
    codeActionProvider: { resolveProvider: true },
    codeLensProvider: {},
    completionProvider: { resolveProvider: true },
    documentLinkProvider: {},
    workspaceSymbolProvider: { resolveProvider: true },
    executeCommandProvider: { commands: ['edit'] },
    diagnosticProvider: { interFileDependencies: false, workspaceDiagnostics: true },
  },
  on: {
    'textDocument/didOpen': ({ textDocument }) => {
      opened = textDocument.uri;
    },
    'textDocument/didChange': () => onChange(),
  },
  answers: {
    'textDocument/codeLens': () => new Promise(() => {}),
    'textDocument/completion': [{ label: 'fetched' }],
    // It answers only once the suggestion has been taken.
    'completionItem/resolve': (item) =>
      new Promise((resolve) => {
        onChange = () => resolve({ ...item, additionalTextEdits: [{ range: range(0), newText: 'import ' }] });
      }),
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
    // It reports once, in a partial result, and keeps the request open.
    'workspace/diagnostic': ({ partialResultToken: token }, server) => {
      if (!opened) return { items: [] };
      const items = [{ range: range(0), severity: 1, message: many > 0 ? 'Far away' : 'Still far' }];
      const report = { kind: 'full', uri: beside(opened, 'far.toy'), version: null, items };
      server.notify('$/progress', { token, value: { items: [report] } });
      return new Promise(() => {});
    },
    'workspace/symbol': () =>
      [1, 3].map((line) => ({
        name: 'twin',
        kind: 12,
        containerName: `in${line}`,
        location: { uri: opened },
        data: line,
      })),
    'workspaceSymbol/resolve': (symbol) => ({ ...symbol, location: { uri: opened, range: range(symbol.data, 1, 2) } }),
    'textDocument/codeAction': async ({ context }, server) => {
      if (context.triggerKind === 1 && !askedBefore) {
        askedBefore = true;
        await dawdle(server, 'Hm.');
      }
      return [...Object.keys(edits), 'Forgive'].map((title) => ({
        title,
        kind: title === 'Stale' ? 'refactor' : 'quickfix',
        ...(['Reshape', 'Risky'].includes(title)
          ? { edit: editOf(title) }
          : { command: { title, command: 'edit', arguments: [title] } }),
      }));
    },
    'codeAction/resolve': async (action, server) => {
      if (action.kind === 'refactor') await dawdle(server, 'Well.');
      return action;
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
