import { readFileSync } from 'node:fs';
import { checkout } from './processes.ts';

/** The rows of the tables in docs/adapters.md. `kind` is their table's first heading. */
export function protocolTable() {
  const manual = readFileSync(`${checkout}docs/adapters.md`, 'utf8');
  return [...manual.matchAll(/^\| (Request|Reverse request|Event) +\|.*\n((?:\|.*\n)+)/gm)].flatMap(([, kind, rows]) =>
    [...rows.matchAll(/^\| `(\w+)` +\|.*\| ([\w-]+) +\|$/gm)].map(([, name, adapter]) => ({ kind, name, adapter })),
  );
}

/** The adapters that e2e/protocol.spec.ts has a test for. */
export const toured = ['node', 'debugpy', 'lldb-dap', 'gdb', 'js-debug', 'codelldb', 'scripted'];
