// What programs, adapters and language servers write.

import { errorText } from '#shared/debug/dap.ts';
import { numberIn } from '#shared/debug/numbers.ts';
import { scopeNodes } from '#shared/debug/value-tree.ts';
import { limits } from '#shared/limits.ts';
import { emptyRecording } from '#shared/recording/format.ts';
import { maskOf } from '#shared/recording/masking.ts';
import { secretFields } from '#shared/recording/names.ts';
import { ConsoleLines } from '../client/src/debug/console/lines.ts';
import { placesIn } from '../client/src/debug/console/links.ts';
import { localAddressesIn } from '../client/src/hosted/local-addresses.ts';
import { withTagsAsText } from '../client/src/language/features/markup.ts';
import * as reading from '../client/src/pictures/reading.ts';
import { screenApp } from '../server/src/hub/proxy/preview-rules.ts';
import { treesIn } from '../server/src/hub/spawners/sandbox/cgroup-tree.ts';
import { parseMessage } from '../server/src/language/rpc.ts';
import { thrownText } from '../server/src/node-adapter/inspector/remote.ts';
import { NoticeFilter } from '../server/src/node-adapter/launch/notices.ts';
import { framesOfStackText } from '../server/src/node-adapter/target/frames.ts';
import { FrameReader, frame } from '../server/src/process/framing.ts';
import { pathScrubber } from '../server/src/recording/paths.ts';
import { patternFailure } from '../server/src/search/pattern.ts';
import type { Target } from './trial.ts';

const PRINTED = [
  '  File "/a/b.py", line 3, in f\n    at g (file:///a/c%20d.js:4:5)\n',
  '\x1b[1;31mred\x1b[0m 10%\r20%\r\nOn http://localhost:3000/a?b=(c).\n',
  'password: "hunter2222", { apiKey => \'hunter2…\' } /home/a/project/b.py',
  'Debugger listening on ws://127.0.0.1:9229/a\nFor help, see: https://nodejs.org/a\n',
];
const printed = (parse: Target['parse']): Target => ({ seeds: PRINTED, parse });
const halves = (text: string): string[] => [text.slice(0, text.length / 2), text.slice(text.length / 2)];
const { isNull, isList, isPointer, isScopeNoise, seemsNumeric, textOf, titleOf, nameOf, isHeldByValue } = reading;

export const output: Record<string, Target> = {
  frames: {
    seeds: [`${frame('{"id":1}')}stray\nContent-Type: a\r\n${frame('{"method":"é"}')}`],
    parse(text) {
      const reader = new FrameReader(parseMessage, () => {});
      for (const half of halves(text)) reader.push(Buffer.from(half));
    },
  },
  'console lines': printed((text) =>
    new ConsoleLines().append(halves(text).map((half) => ({ sessionId: 1, category: 'stdout', text: half }))),
  ),
  'places in output': printed(placesIn),
  'addresses in output': printed(localAddressesIn),
  "Node's notices": printed((text) => new NoticeFilter().push(text)),
  'secrets in output': printed((text) => secretFields({ ...emptyRecording(), output: [{ text } as never] })),
  'stack traces': printed((text) => [
    thrownText({ description: text } as never),
    framesOfStackText(text, { all: () => [], origins: { fileOf() {} } } as never),
  ]),
  "an adapter's errors": {
    seeds: ['No {thing} in {_place}.'],
    parse: (format) => errorText({ body: { error: { format, variables: { thing: format.slice(0, 9) } } } } as never),
  },
  masking: printed(maskOf(['hunter2222', 'aaaaaaaa'])),
  'paths in output': printed(
    pathScrubber({ roots: [{ name: 'a', path: '/home/a/project' }], stateDir: '/s' } as never),
  ),
  values: {
    seeds: [
      'const std::vector<a::B *> &',
      '0x1f "a"',
      '{ a: [Function: a],\n b: [class B] }',
      '-1.5e3',
      '[]int nil',
      'Local: f',
    ],
    longest: limits.valueCharacters,
    parse(text) {
      const variable = { name: text, value: text, type: text, variablesReference: 1 };
      for (const read of [
        isNull,
        isList,
        isPointer,
        isScopeNoise,
        seemsNumeric,
        textOf,
        titleOf,
        nameOf,
        isHeldByValue,
      ])
        read(variable);
      return [numberIn(text), scopeNodes({ 'scopes 1': { body: { scopes: [variable] } } }, 1)];
    },
  },
  hovers: {
    seeds: ['> ```ts\n> a<b>\n> ```\n`<c>` <d> \\< [e](<f>) <https://a.test>\n    <g>'],
    parse: withTagsAsText,
  },
  "ripgrep's errors": { seeds: ['rg: parse error:\nerror: unclosed group\n'], parse: patternFailure },
  "an app's headers": {
    seeds: ['a=b; Domain=a.test; Path=/', 'http://localhost:3000/a?b'],
    longest: 16_384,
    parse: (text) =>
      screenApp(
        { statusCode: 302, headers: { location: text, 'cache-control': text, 'set-cookie': [text] } } as never,
        new URL('http://a.test'),
        3000,
      ),
  },
  mounts: { seeds: ['30 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,memory\n'], parse: treesIn },
};
