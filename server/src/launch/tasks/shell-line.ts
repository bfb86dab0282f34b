// Builds a shell task's command line. What the task's author wrote keeps its meaning to the shell; a path doesn't get one.
import { shellWord } from '../../presets/remedy.ts';
import { isPathVariable, type Lookup, splitVariables, substitute } from '../../presets/variables.ts';
import type { Argument } from './task-file.ts';

/** The quote that is open after `text`, and whether it has a space outside quotes. */
function scan(text: string, open = ''): { open: string; spaced: boolean } {
  let quote = open;
  let spaced = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '\\' && quote !== "'") index++;
    else if (character === quote) quote = '';
    else if (!quote && (character === '"' || character === "'")) quote = character;
    else if (!quote && character === ' ') spaced = true;
  }
  return { open: quote, spaced };
}

function quoteWithin(open: string, value: string): string {
  if (open === '"') return value.replace(/["\\$`]/g, '\\$&');
  if (open === "'") return value.replaceAll("'", "'\\''");
  return value && shellWord(value);
}

/** Fills in shell text. Names that aren't ours, such as `${HOME}`, are the shell's. */
async function fill(text: string, lookUp: Lookup, isText: (name: string) => boolean): Promise<string> {
  let line = '';
  let open = '';
  for (const [index, part] of splitVariables(text).entries()) {
    const value = index % 2 ? await lookUp(part) : part;
    if (index % 2 === 0) open = scan(part, open).open;
    if (value === undefined) line += `\${${part}}`;
    else line += index % 2 && isText(part) ? quoteWithin(open, value) : value;
  }
  return line;
}

async function quoted(argument: Argument, lookUp: Lookup): Promise<string> {
  const { value, quoting } =
    typeof argument === 'string' ? { value: argument, quoting: scan(argument).spaced && 'strong' } : argument;
  if (quoting === 'strong')
    return shellWord(await substitute(value, async (name) => (await lookUp(name)) ?? `\${${name}}`));
  if (quoting === 'weak') return fill(`"${value.replace(/(?<!\\)"/g, '\\"')}"`, lookUp, () => true);
  const escaped = splitVariables(value).map((part, index) =>
    index % 2 ? `\${${part}}` : part.replace(/[ "']/g, '\\$&'),
  );
  return fill(quoting === 'escape' ? escaped.join('') : value, lookUp, () => true);
}

export async function shellLine(command: Argument, args: Argument[], lookUp: Lookup): Promise<string> {
  // An input or a setting in the command itself may be meant as several words, as in `make ${input:targets}`.
  const isText = (name: string): boolean => isPathVariable(name) || /^(selectedText|command:python\.)/.test(name);
  // With arguments, the command is one word; without, it is a whole line.
  const isProgram = typeof command !== 'string' || args.length > 0;
  const head = isProgram ? await quoted(command, lookUp) : await fill(command, lookUp, isText);
  return [head, ...(await Promise.all(args.map((argument) => quoted(argument, lookUp))))].join(' ');
}
