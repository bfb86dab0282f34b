import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { AGENT, sourceOf } from '../inspector/agent.ts';
import { pathOfUrl } from '../sources/paths.ts';
import type { Target } from '../target/target.ts';
import { hookConsole, type Note } from './hook.ts';
import { KEPT_LOGS, referenceOfLog } from './logged.ts';
import { ProgramOutput } from './program-output.ts';

const BINDING = '__stillpointNote';
const INSTALL = `${sourceOf(hookConsole)}(${BINDING}, ${AGENT}.logged = new Map(), ${KEPT_LOGS});
delete globalThis.${BINDING}
//# sourceURL=node:stillpoint/console`;

/** Gives the lines that the program logs their objects, groups and places. The agent must have been sent for. */
export async function watchConsole({ inspector, client, scripts }: Target): Promise<void> {
  const scriptIds = new Map<string, string>();
  inspector.on('Debugger.scriptParsed', ({ url, scriptId }) => url && scriptIds.set(url, scriptId));

  const originOf = ({ url, line, column }: NonNullable<Note['place']>): Partial<Dap.OutputEvent['body']> => {
    // A stack names a CommonJS file by its path, and the inspector by its URL.
    const scriptId = scriptIds.get(url) ?? scripts.all().findLast(({ path }) => path && path === pathOfUrl(url))?.id;
    if (!scriptId) return {};
    scriptIds.set(url, scriptId);
    const place = scripts.place({ scriptId, lineNumber: line, columnNumber: column });
    return { source: place.source, line: place.line + client.first.line, column: place.column + client.first.column };
  };

  const piped = ProgramOutput.existing(client);
  piped?.follow(inspector);
  inspector.on('Runtime.bindingCalled', ({ name, payload }) => {
    if (name !== BINDING) return;
    const { text, category, group, id, place } = JSON.parse(payload) as Note;
    const body = { category, output: text, group, variablesReference: id && referenceOfLog(id) };
    const event = { ...body, ...(place && originOf(place)) };
    if (piped) piped.expect(event);
    else client.tell('output', { ...event, echo: true } as Dap.OutputEvent['body']);
  });
  await Promise.all([
    inspector.send('Runtime.addBinding', { name: BINDING }),
    inspector.send('Runtime.evaluate', { expression: INSTALL, silent: true }),
  ]);
}
