import { homedir } from 'node:os';
import { expect, test } from 'vitest';
import { maskOf } from '#shared/recording/masking.ts';
import { looksSecret } from '#shared/recording/names.ts';
import { Environment, settingsOf } from '../../src/recording/environment.ts';
import { pathScrubber } from '../../src/recording/paths.ts';

const scrub = pathScrubber({ roots: [{ name: 'app', path: '/srv/my app' }], stateDir: '/srv/state' });

test.each([
  ['at f (/srv/my app/src/a.js:3:1)', 'at f (src/a.js:3:1)'],
  ["'file:///srv/my%20app/a.mjs'", "'a.mjs'"],
  ["cwd: '/srv/my app'", "cwd: '.'"],
  ['\x1b[90m/srv/my app/a.js', '\x1b[90ma.js'],
  ['-I/srv/state/tools', '-I‹state›/tools'],
  [`${homedir()}/.ssh/id`, '~/.ssh/id'],
  ['File "/usr/lib/python3/os.py"', 'File "…/python3/os.py"'],
  ['/home/someone/notes', '…/notes'],
])('%j loses what it tells of the machine', (text, expected) => expect(scrub(text)).toBe(expected));

test.each([
  '/api/users',
  'https://example.com/usr/a',
  '../usr/a',
  'a /b',
  '/dev/null',
  '#!/usr/bin/env node',
  "'a:\\nbc'",
])('%j stays', (text) => expect(scrub(text)).toBe(text));

test('a secret is masked when it is escaped, encoded or shortened', () => {
  const mask = maskOf(['ab"cd/ef-0123456789']);
  for (const text of ['ab"cd/ef-0123456789', 'ab\\"cd/ef-0123456789', 'ab%22cd%2Fef-0123456789'])
    expect(mask(`[${text}]`)).toBe('[‹hidden›]');
  expect(mask(`{a: 'ab"cd/ef…', b: 'x...3456789'}`)).toBe("{a: '‹hidden›…', b: 'x...‹hidden›'}");
});

test('a short value is masked only beside its name', () => {
  const launched = settingsOf({ env: ['DEBUG=1'], environment: [{ name: 'URL', value: 'db://host' }] });
  const environment = new Environment(launched, { CI_TOKEN: 'abcd', LANG: 'en_GB.UTF-8' }, () => false);
  expect(environment.secrets).toEqual(['db://host', 'abcd']);
  expect(environment.maskEntries("{ DEBUG: '1', n: 1 } LANG=en_GB.UTF-8")).toBe(
    "{ DEBUG: '‹hidden›', n: 1 } LANG=‹hidden›",
  );
});

test('names that look like secrets', () => {
  const secrets = ['password', "'api_key'", 'accessToken', 'AWS_SECRET_ACCESS_KEY', 'X-Api-Key', 'Authorization'];
  expect([...secrets, 'key', 'tokens', 'tokenCount', 'passed', 'author', 'secretary'].filter(looksSecret)).toEqual(
    secrets,
  );
});
