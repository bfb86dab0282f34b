import { expect } from 'vitest';
import { lineOf } from './folders.ts';
import { openGateway } from './gateway.ts';
// It tells the gateway where the tests' own adapters are.
import './toolchains.ts';

/** A cold build of Go's standard library takes longer than a poll usually may. */
const BUILD = { timeout: 55_000 };

/**
 * Presses F5 on the first file, with a breakpoint on each line that says BREAK. `launch` stands in for the file's own
 * configuration.
 */
export async function debug(files, { launch = undefined, adapters = {}, ...options } = {}) {
  const [file] = Object.keys(files);
  const configuration = { request: 'launch', name: 'test', ...launch };
  const language = { extensions: [file.slice(file.lastIndexOf('.'))], configurations: [configuration] };
  const preset = { name: 'Test', adapters, languages: launch ? { test: language } : {} };
  const gateway = await openGateway(files, { preset, ...options });
  const viewer = await gateway.join();
  const put = Object.entries(files)
    .filter(([, text]) => text.includes('BREAK'))
    .map(([name, text]) => ({
      id: name,
      kind: 'source',
      enabled: true,
      path: gateway.path(name),
      line: lineOf(text, 'BREAK'),
    }));
  expect(await viewer.request('stillpoint/editBreakpoints', { put, remove: [] })).toMatchObject({ success: true });
  expect(await viewer.request('stillpoint/start', { file })).toMatchObject({ success: true });

  const sessions = () => [
    ...new Map(viewer.bodies('stillpoint/session').map(({ session }) => [session.id, session])).values(),
  ];
  const over = () => sessions().length > 0 && sessions().every(({ phase }) => phase === 'ended');
  const stops = () => [
    ...new Map(
      viewer.bodies('stillpoint/snapshot').map((body) => [`${body.session.id} ${body.snapshot.stop}`, body]),
    ).values(),
  ];

  /** Waits for a stop, counted over all sessions, and gives what can be done there. */
  const paused = async (number = 1) => {
    await expect.poll(() => stops().length >= number || over(), BUILD).toBe(true);
    if (stops().length < number) throw new Error(`It ended without stopping:\n${viewer.output}`);
    const { session, snapshot } = stops()[number - 1];
    const { threadId } = snapshot;
    const send = async (command, args = {}) => {
      const response = await viewer.request(command, args, { sessionId: session.id });
      expect(response).toMatchObject({ success: true });
      return response.body;
    };
    const [frame] = (await send('stackTrace', { threadId, levels: 1 })).stackFrames;
    const value = async (expression) =>
      (await send('evaluate', { expression, frameId: frame.id, context: 'watch' })).result;
    return { session, frame, send, value, resume: () => send('continue', { threadId }) };
  };

  /** Waits for every session to end, and gives the first. */
  const ended = async () => {
    await expect.poll(over, BUILD).toBe(true);
    return sessions()[0];
  };

  const printed = (text) => expect.poll(() => viewer.output).toContain(text);

  /** Types into the program's terminal. */
  const type = async (text) => {
    await expect.poll(() => sessions()[0]?.terminalId, BUILD).toBeDefined();
    (await gateway.connect('terminal')).send({ type: 'input', id: sessions()[0].terminalId, text });
  };
  return { ...gateway, viewer, type, sessions, paused, ended, printed };
}
