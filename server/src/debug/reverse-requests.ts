import { z } from 'zod';
import type { Dap } from '#shared/debug/dap.ts';
import type { Launch } from '#shared/presets.ts';
import { validate } from '#shared/validate.ts';
import { terminalFor } from '../terminal/terminals.ts';
import type { Run } from './job.ts';

const runInTerminalSchema = z.object({
  title: z.string().nullish(),
  cwd: z.string().nullish(),
  args: z.array(z.string()).min(1),
  env: z.record(z.string(), z.string().nullable()).nullish(),
  argsCanBeInterpretedByShell: z.boolean().optional(),
});

const startDebuggingSchema = z.object({
  request: z.enum(['launch', 'attach']),
  configuration: z.looseObject({ name: z.string().optional(), type: z.string().optional() }),
});

/** A page has no other terminal to offer, so an `external` one is the integrated one too. */
export async function runInTerminal(args: unknown, name: string, run: Run): Promise<Dap.RunInTerminalResponse['body']> {
  const { cwd, env, ...asked } = validate(runInTerminalSchema, args, 'The request runInTerminal');
  const terminal = await run.openTerminal(
    terminalFor({ ...asked, title: name, cwd: cwd ?? '', env: env ?? undefined }),
  );
  return { processId: terminal.pid };
}

/** The configuration of the child session that `startDebugging` asks for. */
export function childLaunch(args: unknown, parent: Launch): Launch {
  const { request, configuration } = validate(startDebuggingSchema, args, 'The request startDebugging');
  return {
    ...configuration,
    request,
    type: configuration.type ?? parent.type,
    name: configuration.name || parent.name,
  };
}
