// ElixirLS's own commands. Its `@spec` lens is an ordinary code lens, and needs nothing here.
import { Failure } from '#shared/errors.ts';
import { currentEditor } from '../../editor/monaco/editor.ts';
import { activePath, openTab } from '../../editor/tabs.ts';
import { type Command, registerCommands } from '../../shell/commands.ts';
import { type Extension, type RunningServer, serversOf } from '../running.ts';

/** Its answers to `expandMacro`, with their headings. */
const EXPANSIONS = { expandOnce: 'Expanded once', expand: 'Expanded', expandAll: 'Fully expanded' };
let expansions = 0;

function activeServer(): RunningServer | undefined {
  return serversOf(activePath.value ?? '').find(({ id }) => id === 'elixir-ls');
}

/** A command's id is its name and an id of the server's. */
function execute({ client, name: server }: RunningServer, name: string, args: unknown[]): Promise<unknown> {
  const offered = client.initializeResult?.capabilities.executeCommandProvider?.commands;
  const command = offered?.find((id) => id.split(':')[0] === name);
  if (!command) throw new Failure('unsupported', `This ${server} has no command ${name}.`);
  return client.sendRequest('workspace/executeCommand', { command, arguments: args });
}

interface Target {
  server: RunningServer;
  uri: string;
  /** Where the selection starts, from 0. */
  line: number;
  column: number;
  /** The selection, or else its line. */
  text: string;
}

function target(): Target {
  const [server, editor] = [activeServer(), currentEditor()];
  const [model, selection] = [editor?.getModel(), editor?.getSelection()];
  if (!server || !model || !selection) throw new Failure('wrong-state', 'This needs an Elixir file in the editor.');
  const { startLineNumber, startColumn } = selection;
  const text = model.getValueInRange(selection) || model.getLineContent(startLineNumber);
  return { server, uri: model.uri.toString(), line: startLineNumber - 1, column: startColumn - 1, text };
}

/** The server makes the change itself, with `workspace/applyEdit`. */
function changePipes(operation: 'toPipe' | 'fromPipe'): Promise<unknown> {
  const { server, uri, line, column } = target();
  return execute(server, 'manipulatePipes', [operation, uri, line, column]);
}

async function expandMacro(): Promise<void> {
  const { server, uri, line, text: code } = target();
  if (!code.trim()) throw new Failure('bad-request', 'Select the code to expand, or put the cursor on its line.');
  const answer: Record<string, unknown> = Object(await execute(server, 'expandMacro', [uri, code, line]));
  const parts = Object.entries(EXPANSIONS).flatMap(([key, heading]) => {
    const expanded = answer[key];
    return typeof expanded === 'string' && expanded.trim() ? `# ${heading}\n${expanded.trimEnd()}\n` : [];
  });
  if (parts.length === 0) throw new Failure('tool-failed', `${server.name} could not expand this code.`);
  const name = `Expansion ${++expansions}.ex`;
  const tab = { path: `elixir-ls:${name}`, name, text: parts.join('\n'), language: 'Elixir', detached: true };
  await openTab(tab.path, { focus: true }, async () => ({ ...tab, readOnly: "This is a macro's expansion." }));
}

const enabled = (): boolean => activeServer() !== undefined;

const commands = {
  toPipe: { title: 'To Pipe', enabled, run: () => changePipes('toPipe') },
  fromPipe: { title: 'From Pipe', enabled, run: () => changePipes('fromPipe') },
  expandMacro: { title: 'Expand Macro', enabled, run: expandMacro },
} satisfies Record<string, Command>;

export default {
  attach: () => registerCommands('Elixir', commands),
  menu: (server) => (server === activeServer() ? Object.values(commands) : []),
} satisfies Extension;
