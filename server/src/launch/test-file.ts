// "Debug this test file" for JavaScript and TypeScript: which runner a file is for, and how to start it.
import { readdirSync } from 'node:fs';
import { basename, join, relative, sep } from 'node:path';
import type { Launch } from '#shared/presets.ts';
import { readSettings } from '../config/reading.ts';
import { TYPESCRIPT, tsxLoader } from '../node-adapter/launch/runtime.ts';
import type { Place } from '../presets/preset.ts';
import { projectFolder } from '../presets/programs.ts';
import { inWorkspace, type Package, packagesAbove } from './packages.ts';

const SCRIPT = /\.([cm]?[jt]s|[jt]sx)$/;
const TEST_NAME = /[._-](test|spec)\.\w+$/;
const TEST_FOLDER = /(^|\/)(__tests__|tests?|spec)\//;
const DECLARES_TESTS = /^\s*(await )?(describe|suite|it|test)(\.\w+)*\s*[(`]/m;
/** Jest takes no 0 for "never". This is the longest that a timer can wait. */
const FOREVER_MS = 2 ** 31 - 1;

interface Runner {
  name: string;
  /** The module that a test may import from it. */
  module: string;
  program: string;
  args: string[];
  /** Finds the arguments of a `test` script without which its tests wouldn't load. */
  setUp: RegExp;
}

// Time at a breakpoint must not fail a test, and coverage would rewrite the code that is being stepped through.
const RUNNERS: Runner[] = [
  {
    name: 'vitest',
    module: 'vitest',
    program: 'vitest.mjs',
    args: ['run', '${file}', '--testTimeout=0', '--hookTimeout=0', '--coverage.enabled=false'],
    setUp: /(?<= )(?:-c|--config|--environment)[ =][\w@./-]+/g,
  },
  {
    name: 'jest',
    module: '@jest/globals',
    program: 'bin/jest.js',
    args: ['--runInBand', `--testTimeout=${FOREVER_MS}`, '--coverage=false', '--runTestsByPath', '${file}'],
    setUp: /(?<= )(?:-c|--config|--env)[ =][\w@./-]+/g,
  },
  {
    name: 'mocha',
    module: 'mocha',
    program: 'bin/mocha.js',
    args: ['--timeout=0', '--no-parallel', '${file}'],
    setUp: /(?<= )(?:-r|--require|--import|--loader|--config|--ui|--file)[ =][\w@./-]+/g,
  },
];

const imports = (text: string, module: string): boolean =>
  new RegExp(`(from|import|require\\()\\s*['"]${module}['"]`).test(text);

/** The runner that the nearest package names: in its `test` script, or else as a dependency. */
function runnerOf(packages: Package[]): Runner | undefined {
  return packages.flatMap(({ scripts, dependencies }) => [
    ...RUNNERS.filter(({ name }) => new RegExp(`\\b${name}\\b`).test(String(scripts.test))),
    ...RUNNERS.filter(({ name }) => dependencies.includes(name)),
  ])[0];
}

/** The configuration that runs the current file's tests, if it is a test file. */
export async function testLaunch(place: Place): Promise<Launch | undefined> {
  const { root, file } = place;
  if (!file || !SCRIPT.test(file)) return undefined;
  const named = TEST_NAME.test(file);
  if (!named && !TEST_FOLDER.test(relative(root, file).replaceAll(sep, '/'))) return undefined;
  const text = (await readSettings(file).catch(() => undefined))?.text ?? '';
  // A folder of tests holds their helpers too.
  if (!named && !DECLARES_TESTS.test(text)) return undefined;

  const packages = await packagesAbove(place);
  const folder = packages[0]?.folder ?? root;
  const launch = (runner: string, attributes: object): Launch => ({
    type: 'node',
    request: 'launch',
    name: `${basename(file)} (${runner})`,
    cwd: inWorkspace(root, folder),
    // On a terminal a runner redraws its progress, which would fill the Debug Console during a pause.
    console: 'internalConsole',
    ...attributes,
  });
  if (imports(text, 'node:test'))
    return launch('node:test', { program: '${file}', runtimeArgs: ['--test-reporter=spec'] });
  const runner = RUNNERS.find(({ module }) => imports(text, module)) ?? runnerOf(packages);
  if (!runner) return undefined;
  const path = join('node_modules', runner.name, runner.program);
  // The workspace may be one package of a larger repository. If it isn't installed, the start names where it should be.
  const program = inWorkspace(root, join(projectFolder(folder, path) ?? folder, path));
  const script = String(packages[0]?.scripts.test);
  // Jest runs ES modules only with this flag, which a project that needs it has in its `test` script.
  const runtimeArgs: string[] = script.match(/--experimental-vm-modules/g) ?? [];
  const ofRunner = new RegExp(`\\b${runner.name}\\b[^&|;]*`).exec(script)?.[0] ?? '';
  const setUp = (ofRunner.match(runner.setUp) ?? []).flatMap((option) => option.split(' '));
  // Mocha compiles nothing itself.
  const configured = setUp.length > 0 || readdirSync(folder).some((name) => name.startsWith('.mocharc'));
  if (runner.name === 'mocha' && TYPESCRIPT.test(file) && !configured) runtimeArgs.push('--import', tsxLoader());
  return launch(runner.name, { program, args: [...runner.args, ...setUp], runtimeArgs });
}
