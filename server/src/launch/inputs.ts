// Variables whose values the user gives at a start.
import { z } from 'zod';
import type { InputQuestion } from '#shared/launch/overview.ts';
import type { JsoncFile } from '../config/jsonc.ts';
import { runCommand } from '../process/child.ts';

/** Numbers and flags, where people write them for text. */
export const word = z.union([z.string(), z.number(), z.boolean()], 'expected a string').transform(String);

const about = { id: z.string().min(1), description: z.string().optional(), default: word.optional() };
const option = z.union([word, z.object({ label: z.string().optional(), value: word })]);

export const inputSchema = z.discriminatedUnion('type', [
  z.object({ ...about, type: z.literal('promptString'), password: z.boolean().optional() }),
  z.object({ ...about, type: z.literal('pickString'), options: z.array(option).min(1) }),
  z.object({ ...about, type: z.literal('command'), command: z.string() }),
]);

/** By variable, as in `input:port`. */
export type Inputs = Map<string, InputQuestion>;

export function readInputs(file: JsoncFile): Inputs {
  const inputs: Inputs = new Map();
  for (const at of file.places('inputs', 'array')) {
    const input = file.check(at, inputSchema, 'This input').entry;
    if (!input) continue;
    const variable = `input:${input.id}`;
    // An editor extension's command can't run here, so the user gives what it would have found.
    const unsaid = input.type === 'command' ? `${input.id} (in place of the command ${input.command})` : input.id;
    inputs.set(variable, {
      variable,
      description: input.description ?? unsaid,
      default: input.default,
      password: input.type === 'promptString' ? input.password : undefined,
      options:
        input.type === 'pickString'
          ? input.options.map((one) =>
              typeof one === 'string'
                ? { label: one, value: one }
                : { label: one.label ?? one.value, value: one.value },
            )
          : undefined,
    });
  }
  return inputs;
}

export const PICK_PROCESS = /^command:([\w-]+\.)?pick(My|Node|Native|Go)?Process$/i;
export const PICK_ARGUMENTS = /^command:(\w+\.)?pickArgs$/;

/** The question behind a variable, if it is one that is asked for. */
export function questionFor(variable: string, inputs: Inputs): InputQuestion | undefined {
  if (PICK_PROCESS.test(variable)) return { variable, description: 'Process to attach to' };
  if (PICK_ARGUMENTS.test(variable)) return { variable, description: 'Command-line arguments', default: '' };
  if (variable === 'command:AskForProgramName') return { variable, description: 'Program to debug' };
  return inputs.get(variable);
}

/** The user's processes, the highest ids first. Without `ps` there are none, and the id is typed. */
export async function processOptions(): Promise<InputQuestion['options']> {
  const listed = await runCommand({ command: 'ps', args: ['-xww', '-o', 'pid=,args='] }, 5000).catch(() => undefined);
  const options = [...(listed?.stdout ?? '').matchAll(/^\s*(\d+) +([^[\s].*)$/gm)]
    .filter(([, pid, line]) => Number(pid) !== process.pid && !line?.startsWith('ps -xww'))
    .map(([, pid = '', line = '']) => ({ label: `${pid} ${line.slice(0, 300)}`, value: pid }));
  return options.length > 0 ? options.reverse() : undefined;
}
