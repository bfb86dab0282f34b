// For the scripted server: the messages of ElixirLS 0.28, for the one module that the test opens.
const id = (name) => `${name}:${process.pid}`;
const lineRange = (line, from, to = from) => ({ start: { line, character: from }, end: { line, character: to } });

const commands = {
  async [id('manipulatePipes')]([operation, uri, line, column], server) {
    const rest = server.documents.get(uri).split('\n')[line].slice(column);
    const [pattern, replacement] =
      operation === 'toPipe' ? [/^([\w.]+)\((\w+)\)/, '$2 |> $1()'] : [/^(\w+) \|> ([\w.]+)\(\)/, '$2($1)'];
    if (!pattern.test(rest)) throw new Error('Pipe operator not found at cursor');
    const edit = { range: lineRange(line, column, column + rest.length), newText: rest.replace(pattern, replacement) };
    await server.request('workspace/applyEdit', { edit: { changes: { [uri]: [edit] } } });
  },
  [id('expandMacro')]: ([_uri, text, line]) => ({
    expandOnce: `once(${text.trim()}, ${line})\n`,
    expand: 'expanded()\n',
    expandAll: 'fully()\n',
  }),
  async [id('spec')]([{ uri, line, spec }], server) {
    const edit = { range: lineRange(line, 0), newText: `  @spec ${spec}\n` };
    await server.request('workspace/applyEdit', { edit: { changes: { [uri]: [edit] } } });
  },
};

export default {
  capabilities: { codeLensProvider: {}, executeCommandProvider: { commands: Object.keys(commands) } },
  answers: {
    'workspace/executeCommand': (params, server) => commands[params.command](params.arguments, server),
    'textDocument/codeLens'({ textDocument: { uri } }, server) {
      const text = server.documents.get(uri);
      const line = text.split('\n').findIndex((one) => one.includes('def shout'));
      if (line < 0 || text.includes('@spec')) return [];
      const spec = 'shout(binary) :: binary';
      const command = { title: `@spec ${spec}`, command: id('spec'), arguments: [{ uri, line, spec }] };
      return [{ range: lineRange(line, 0), command }];
    },
  },
};
