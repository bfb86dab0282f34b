// Programs that print without end, for the tests and the benchmark. Each takes the name of a flood as its argument.

export const FLOODS = {
  lines: 'Lines of 100 characters',
  line: 'One endless line',
  bytes: 'Invalid UTF-8',
  progress: 'Carriage-return progress',
  logpoint: 'A logpoint in a loop',
};

/** The line on which the flood `logpoint` needs one. */
export const LOGPOINT = { word: 'LOGPOINT', logMessage: 'pass {n}' };

export const floodPrograms = {
  'flood.js': `const kind = process.argv[2];
const pieces = {
  lines: (n) => \`\${n} \`.padEnd(99, 'x').concat('\\n').repeat(100),
  line: () => 'x'.repeat(10_000),
  bytes: () => Buffer.from('a\\xff\\xc3(\\xe2\\x82 \\xf0\\x9f\\n'.repeat(1000), 'latin1'),
  progress: (n) => \`\\rdone \${n}\`,
};
function flood(n) {
  if (kind === 'logpoint')
    return n; // LOGPOINT
  return process.stdout.write(pieces[kind](n));
}
(async () => {
  for (let n = 1; n <= (process.argv[3] ?? Infinity); n++)
    if (!flood(n)) await new Promise((resolve) => process.stdout.once('drain', resolve));
  console.log('\\nthe end');
})();
`,
  'flood.py': `import itertools, sys
kind = sys.argv[1]
pieces = {
    'lines': lambda n: (b'%d ' % n).ljust(99, b'x').__add__(b'\\n') * 100,
    'line': lambda n: b'x' * 10000,
    'bytes': lambda n: b'a\\xff\\xc3(\\xe2\\x82 \\xf0\\x9f\\n' * 1000,
    'progress': lambda n: b'\\rdone %d' % n,
}
def flood(n):
    if kind == 'logpoint':
        return n  # LOGPOINT
    sys.stdout.buffer.write(pieces[kind](n))
    sys.stdout.flush()
for n in range(1, int(sys.argv[2]) + 1) if sys.argv[2:] else itertools.count(1):
    flood(n)
print('\\nthe end')
`,
};

export const CONSOLES = { internalConsole: 'Debug Console', integratedTerminal: 'Terminal' };

/** Without `passes` it never ends. */
export function floodLaunch(file, console, flood, passes = undefined) {
  return {
    name: [file, console, flood, passes ?? 'endless'].join(' '),
    type: file.endsWith('.py') ? 'debugpy' : 'node',
    request: 'launch',
    program: `\${workspaceFolder}/${file}`,
    args: passes ? [flood, `${passes}`] : [flood],
    console,
  };
}
