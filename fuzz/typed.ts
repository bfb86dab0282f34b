// What people type, and what comes in an address.
import { parseOptions } from '#shared/embed/options.ts';
import { parseKey } from '#shared/keys.ts';
import { limits } from '#shared/limits.ts';
import { expand } from '#shared/search/replace.ts';
import { matcher } from '../client/src/inspector/exchanges.ts';
import { placeOf } from '../client/src/search/ranking.ts';
import { readHubCommand } from '../server/src/cli/hub-settings.ts';
import { readSettings } from '../server/src/cli/settings.ts';
import { globPattern, listPattern } from '../server/src/files/globs.ts';
import { remoteOf } from '../server/src/hosted/remote.ts';
import { appAt, readPreviewUrl } from '../server/src/hub/proxy/preview-origins.ts';
import { compileCondition } from '../server/src/node-adapter/breakpoints/condition.ts';
import { renameVariables } from '../server/src/node-adapter/values/rewrite.ts';
import { fileFilter, narrowingArguments } from '../server/src/search/globs.ts';
import { patternArguments } from '../server/src/search/pattern.ts';
import type { Target } from './trial.ts';

/** More than anyone types or pastes into a box of one line. */
const longest = 2000;
const root = { name: 'a', path: '/a' };
const PATHS = [`/a/${'a'.repeat(60)}.ts`, `/a/${'src/'.repeat(25)}main.test.ts`];
const GLOBS = ['src/**/*.{ts,js}', '**/node_modules/**, *.min.js', '!**/[a-c]?/*a*', '**/*a*a*.x'];

export const typed: Record<string, Target> = {
  keys: { seeds: ['Mod+Shift+F10', 'ctrl++', 'alt+up'], longest, parse: parseKey },
  'command line': {
    seeds: ['. --port 80 --base-path /a/b --allow-host a,b --unwatched-minutes 5 --token abcdefgh'],
    longest,
    parse: (text) => readSettings(text.split(' '), {}),
  },
  "hub's command line": {
    seeds: ['--public-url https://a.test/b --trusted-proxies 10.0.0.0/8,::1 --cpus .5 --preview-url https://*.b.test'],
    longest,
    parse: (text) => readHubCommand(text.split(' '), {}),
  },
  'git URLs': {
    seeds: ['https://u:p%40@a.test:8/b.git', 'git@a.test:b/c.git', 'ssh://git@[::1]/a'],
    longest: limits.gitUrlCharacters,
    parse: remoteOf,
  },
  'preview hosts': {
    seeds: ['https://*.preview.a.test:8', '3000-0123456789ab.localhost'],
    longest: 16_384,
    parse: (text) => [appAt({} as never, text), readPreviewUrl(text)],
  },
  'embed addresses': {
    seeds: ['?language=python&breakpoints=a.py:3,4&stop=2&panels=stack,output&theme=dark#file=a.py&code=x%3D1'],
    parse: (text) => parseOptions({ search: text.split('#')[0] ?? '', hash: text.slice(text.indexOf('#')) }),
  },
  'search globs': {
    seeds: GLOBS,
    longest,
    parse(text) {
      const request = { include: text, exclude: text } as never;
      return [
        narrowingArguments(request),
        PATHS.filter(fileFilter({ rootOf: () => root, roots: [root] } as never, request)),
      ];
    },
  },
  skipFiles: {
    seeds: GLOBS,
    longest,
    parse: (text) => PATHS.filter((path) => new RegExp(listPattern(text.split(', '), globPattern)).test(path)),
  },
  'search expressions': {
    seeds: ['(a|[(b])+\\((?<c>d)(?=e)'],
    longest,
    parse: (query) => patternArguments({ query, regex: true } as never),
  },
  replacements: {
    seeds: ['$1 $& $$ \\n $12'],
    longest,
    parse: (text) => expand(text, { text, groups: ['a'] } as never),
  },
  'quick open': { seeds: ['src/a.ts:12:3', 'a.cs(3, 4)'], longest, parse: placeOf },
  'inspector filters': { seeds: ['stack !output "a b"'], longest, parse: matcher },
  'conditions and logpoints': {
    seeds: ['a is {a} and {f({ b: "}" })}', '>= 5', '%3'],
    longest,
    parse: (text) => [
      compileCondition(1, { line: 1, condition: text, logMessage: text }),
      compileCondition(1, { line: 1, hitCondition: text }),
    ],
  },
  expressions: {
    seeds: ['a.b + `${c}d` + /e[/]/.test("f\\"") + ({ g, h: i }) /* j */ // k'],
    longest,
    parse: (text) => renameVariables(text, (name) => `${name}2`),
  },
};
