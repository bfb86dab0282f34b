import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Target } from './dialects.ts';

function rustCommands(scripts: string): string[] {
  const [lookup, commands] = [join(scripts, 'lldb_lookup.py'), join(scripts, 'lldb_commands')];
  // A leading `?` keeps a command out of the console unless it fails.
  return [
    ...(existsSync(lookup) ? [`?command script import ${JSON.stringify(lookup)}`] : []),
    ...(existsSync(commands) ? [`?command source --silent-run true ${JSON.stringify(commands)}`] : []),
    // A `char` would otherwise show its code twice before the letter.
    '?type summary add --python-script "return repr(chr(min(valobj.GetValueAsUnsigned(), 0x10FFFF)))" char32_t',
  ];
}

/** The attributes that lldb-dap reads. */
export function forLldb(target: Target, rustScripts: string | undefined): Record<string, unknown> {
  const { program, args, cwd, pid, sourceMap, stopAt, rest } = target;
  const before = Array.isArray(rest.preRunCommands) ? rest.preRunCommands : [];
  const redirections = ['input', 'output', 'error'].flatMap((stream, index) => {
    const file = target.stdio[index];
    return file ? `?settings set target.${stream}-path ${JSON.stringify(resolve(cwd ?? '', file))}` : [];
  });
  return {
    ...rest,
    program,
    args,
    cwd,
    pid,
    sourceMap: sourceMap.length > 0 ? sourceMap : undefined,
    // Before version 20 it takes only a list.
    env: Object.entries(target.env).flatMap(([name, value]) => (value === null ? [] : `${name}=${value}`)),
    // LLDB redirects only a program that it starts itself.
    runInTerminal: target.terminal && redirections.length === 0,
    stopOnEntry: stopAt === 'entry',
    initCommands: [...(rustScripts ? rustCommands(rustScripts) : []), ...target.commands.map(({ text }) => text)],
    preRunCommands: [
      ...before,
      ...redirections,
      ...(stopAt === 'main' ? ['?breakpoint set --one-shot true --name main'] : []),
    ],
  };
}
