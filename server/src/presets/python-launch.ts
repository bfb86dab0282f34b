import { z } from 'zod';
import type { Launch, Reach } from '#shared/presets.ts';
import { common, consoleKind, flag, list, numeric, read, text, wholeNumber } from './attributes.ts';
import { handler } from './handler.ts';

const address = z.object({ host: z.string().optional(), port: numeric });

export const debugpySchema = z.object({
  ...common,
  program: text('The file to run.'),
  module: text('The module to run, as with python -m.'),
  code: z
    .union([z.string(), z.array(z.string())])
    .optional()
    .describe('The code to run, as with python -c.'),
  python: z
    .union([z.string(), z.array(z.string())])
    .optional()
    .describe('The interpreter.'),
  pythonPath: text('An older name for "python".'),
  pythonArgs: list('Arguments for the interpreter.'),
  console: consoleKind,
  justMyCode: flag('Step and stop only in your own code. It is on unless turned off.'),
  subProcess: flag('Debug child processes too. It is on unless turned off.'),
  django: flag('Allow breakpoints in Django templates.'),
  jinja: flag('Allow breakpoints in Jinja templates.'),
  connect: address.optional().describe('Where the program is listening, after debugpy.listen or --listen.'),
  listen: address.optional().describe('Where to wait for a program that uses debugpy.connect or --connect.'),
  processId: numeric.optional().describe('The process to attach to.'),
  host: text('An older name for "connect.host".'),
  port: numeric.optional().describe('An older name for "connect.port".'),
  pathMappings: z
    .array(z.object({ localRoot: z.string(), remoteRoot: z.string() }))
    .optional()
    .describe('Maps folders here to those where the program runs.'),
});

export const variablePresentation = { special: 'hide', function: 'hide', class: 'hide', protected: 'inline' };

/** Rewrites older and looser spellings as debugpy wants them. */
export function forDebugpy(configured: Launch): Launch {
  const { pythonPath, host, port, ...launch } = read(debugpySchema, configured);
  if (launch.request === 'launch') return { ...launch, python: pythonPath ?? launch.python };
  const numbered = (given: z.infer<typeof address> | undefined): object | undefined =>
    given && { ...given, port: wholeNumber('port', given.port) };
  return {
    variablePresentation,
    ...launch,
    connect: numbered(launch.connect ?? (port === undefined ? undefined : { host, port })),
    listen: numbered(launch.listen),
    processId: launch.processId === undefined ? undefined : wholeNumber('processId', launch.processId),
  };
}

/** A program that listens has an adapter of its own behind that port. */
export function reachDebugpy(launch: Launch, entry: Reach): Reach {
  const { connect } = read(debugpySchema.pick({ connect: true }), launch);
  return launch.request === 'attach' && connect ? { host: connect.host, port: Number(connect.port) } : entry;
}

/** Before `startDebugging`, this is how debugpy announces a child process, which waits until someone attaches. */
export const debugpyAttach = handler(z.looseObject({ name: z.string(), connect: address }), (child, session) =>
  session.startChild({ ...child, type: 'debugpy', request: 'attach' }),
);

export const debugpyWaitingForServer = handler(address, ({ host, port }, session) =>
  session.log('notice', `Waiting for the program to connect to ${host}:${port}.`),
);
