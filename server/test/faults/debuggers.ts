// The same small program on each real debugger.
import { drive } from './driver.ts';

/** Each starts a child that must not be left behind either, and then waits in a loop. */
const files = {
  'main.js': `require('node:child_process').spawn('sleep', ['600']);
console.log('ready');
for (;;) {
  let n = 0; // BREAK
  while (!require('node:fs').existsSync('go')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
}
`,
  'main.py': `import os, subprocess, time
subprocess.Popen(['sleep', '600'])
print('ready', flush=True)
while True:
    n = 0  # BREAK
    while not os.path.exists('go'): time.sleep(0.01)
`,
  'main.go': `package main

import (
	"os/exec"
	"time"
)

func main() {
	exec.Command("sleep", "600").Start()
	println("ready")
	for n := 0; ; n++ { // BREAK
		time.Sleep(10 * time.Millisecond)
	}
}
`,
  'main.c': `#include <stdio.h>
#include <unistd.h>
int main(void) {
  if (!fork()) execlp("sleep", "sleep", "600", NULL);
  puts("ready");
  fflush(stdout);
  for (;;) usleep(10000); // BREAK
}
`,
};

const terminal = { console: 'integratedTerminal' };
/** `adapter` and `program` match the command lines of those processes. */
export const DEBUGGERS = {
  node: {
    file: 'main.js',
    launch: { type: 'node', ...terminal },
    adapter: /node-adapter/,
    program: /--inspect.* \S+main\.js$/,
  },
  'node on pipes': {
    file: 'main.js',
    launch: { type: 'node', console: 'internalConsole' },
    adapter: /node-adapter/,
    program: /--inspect.* \S+main\.js$/,
  },
  debugpy: {
    file: 'main.py',
    launch: { type: 'debugpy', ...terminal },
    adapter: /debugpy\.adapter/,
    program: /--connect .*main\.py$/,
    tools: ['debugpy'],
  },
  Delve: {
    file: 'main.go',
    launch: { type: 'go', ...terminal },
    adapter: /dlv dap/,
    program: /^\S+\/main$/,
    tools: ['go', 'dlv'],
  },
  'lldb-dap': {
    file: 'main.c',
    launch: { type: 'lldb-dap' },
    adapter: /^\S*lldb-(dap|vscode)\S*$/,
    program: /^\S+\/main$/,
    tools: ['cc', 'lldb-dap'],
  },
  gdb: {
    file: 'main.c',
    launch: { type: 'gdb' },
    adapter: /debugAdapter\.js|-i=dap|interpreter=dap/,
    program: /^\S+\/main$/,
    tools: ['cc', 'gdb-adapter'],
  },
};

export function openDebugger(onTestFinished, name) {
  const { file, launch } = DEBUGGERS[name];
  return drive(onTestFinished, files, [{ name, program: `\${workspaceFolder}/${file}`, ...launch }]);
}
