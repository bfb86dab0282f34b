// Part of the preload: which processes are not worth a session.

/** Package managers, and tools that only start the program that matters. */
const LAUNCHER =
  /\/(node_modules\/(npm|pnpm|yarn|corepack|nodemon|cross-env|concurrently|npm-run-all2?|dotenv-cli)\/.*|node_modules\/tsx\/dist\/cli\.mjs|(np[mx]-cli|pnp[mx]|yarn(pkg|-[\d.]+)?|corepack)\.[cm]?js)$/;

/** The real path of the file that this process runs, or `''`. */
export function mainScript(): string {
  try {
    return Reflect.get(process, '_eval') === undefined && process.argv[1] ? require.resolve(process.argv[1]) : '';
  } catch {
    return '';
  }
}

export function isLauncher(script: string): boolean {
  const { execArgv } = process;
  if (execArgv.includes('--test')) return !/test-isolation[= ]none/.test(execArgv.join(' '));
  // Code on a command line can reach a breakpoint only by loading a file.
  const code: unknown = Reflect.get(process, '_eval');
  if (typeof code === 'string') return !/\b(require|import|debugger)\b/.test(code);
  return LAUNCHER.test(script.replace(/\\/g, '/'));
}
