import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';

const { resolve } = createRequire(import.meta.url);
const stock = ['elixir', 'erlang', 'markdown', 'javascript'].map((name) => `tm-grammars/grammars/${name}.json`);
const sources = [...stock, './elixir.json', './heex.json'].map((file) =>
  JSON.parse(readFileSync(resolve(file), 'utf8')),
);
await oniguruma.loadWASM(readFileSync(resolve('vscode-oniguruma/release/onig.wasm')));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => sources.find(({ scopeName }) => scopeName === scope),
});
const elixir = await registry.loadGrammar('source.elixir.extended');

/** Gives a function that tells the scopes at the first character of `part`. */
function scopesIn(text, grammar = elixir) {
  let state = textmate.INITIAL;
  const lines = text.split('\n').map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return { line, tokens };
  });
  return (part) => {
    const { line, tokens } = lines.find(({ line }) => line.includes(part));
    return tokens.find(({ endIndex }) => endIndex > line.indexOf(part)).scopes.join(' ');
  };
}

function documented(lines, { opener = '@doc """', indent = '  ' } = {}) {
  const body = [...lines, opener.slice(-3)].map((line) => line && indent + line);
  return scopesIn(['defmodule A do', `  ${opener}`, ...body, '  def after_it, do: :ok', 'end'].join('\n'));
}

const PLAIN_CODE = 'source.elixir.extended meta.function.public.elixir entity.name.function.public.elixir';

test.each(['@doc """', '@moduledoc """', '@typedoc """', '@doc ~s"""', '@doc ~S"""', "@doc '''"])(
  '%s holds Markdown',
  (opener) => {
    const at = documented(
      ['# Title', '', 'Some **bold** and `code`.', '', '- item', '', '```elixir', ':atom', '```', 'Last'],
      { opener },
    );
    expect(at('Title')).toContain('markup.heading');
    expect(at('bold')).toContain('markup.bold');
    expect(at('code')).toContain('markup.inline.raw');
    expect(at('item')).toContain('markup.list');
    expect(at(':atom')).toContain('constant.other.symbol.elixir');
    expect(at('Last')).toMatch(/meta.paragraph.markdown$/);
    expect(at('after_it')).toBe(PLAIN_CODE);
  },
);

test.each([
  ['an unclosed fence', ['```elixir', 'x = 1']],
  ['an unclosed string in a fence', ['```elixir', 'x = "open', '```']],
  ['~S', ['An open #{'], { opener: '@doc ~S"""' }],
  ['deeper indentation', ['Text', '', '    iex> 1'], { indent: ' '.repeat(8) }],
  ['an open HTML comment', ['<!-- open']],
  ['an open interpolation', ['#{inspect("']],
  ['quotes that end nothing', ['a """ b', '\\"""', "'''"]],
  ['nothing', []],
])('the end is found after %s', (_, lines, options = {}) => {
  expect(documented(lines, options)('after_it')).toBe(PLAIN_CODE);
});

test("the heredoc's own indentation doesn't make its text a code block", () => {
  const at = documented(['Some **bold**', '', '    iex> 1'], { indent: ' '.repeat(6) });
  expect(at('bold')).toContain('markup.bold');
  expect(at('iex')).toContain('markup.raw.block');
});

test.each(['X', 'In X text', '# In X', '**a X**', '`a X`', '[a](X/b)', '[X](b)', '- X', '    X', '```js\n"X"\n```'])(
  'an interpolation is Elixir in %j, but not under ~S',
  (place) => {
    const lines = ['First', '', ...place.replace('X', '#{f(%{a: :atom})}').split('\n'), '', 'Last'];
    const at = documented(lines);
    expect(at(':atom')).toMatch(/meta.embedded.line.elixir.*constant.other.symbol.elixir/);
    expect(at('Last')).toMatch(/interpolated meta.paragraph.markdown$/);
    expect(documented(lines, { opener: '@doc ~S"""' })(':atom')).not.toContain('symbol.elixir');
  },
);

test('an escaped interpolation, other heredocs and comments stay as they are', () => {
  expect(documented(['\\#{:atom}'])(':atom')).not.toContain('symbol.elixir');
  expect(scopesIn('x = """\n# Title\n"""')('Title')).not.toContain('markdown');
  expect(scopesIn('# @doc """\ndef after_it, do: 1')('after_it')).toBe(PLAIN_CODE);
});

test('whatever a heredoc holds, its end is found', () => {
  const part = fc.constantFrom(
    ...['```', '```elixir', '```js', '~~~', '`', '"', "'", '#{', '}', '<!--', '<div', '<script>', '**', '_', '[', ']('],
    ...[
      '> ',
      '- ',
      '1. ',
      '# ',
      '    ',
      '\t',
      '| a |',
      '---',
      '\\',
      'x """',
      '@doc """',
      '~H"""',
      '/*',
      '<%',
      '{',
      '😀',
    ],
  );
  const lines = fc.array(
    fc.array(part, { maxLength: 4 }).map((parts) => parts.join('')),
    { maxLength: 8 },
  );
  const opener = fc.constantFrom('@doc """', '@moduledoc ~S"""', '~H"""');
  const indent = fc.constantFrom('', '  ', '      ', '\t');
  fc.assert(
    fc.property(lines, fc.record({ opener, indent }), (body, options) => {
      expect(documented(body, options)('after_it')).toBe(PLAIN_CODE);
    }),
    { seed: 6, numRuns: 400 },
  );
});

const template = [
  '<.button :if={@shown} class="wide">{f(%{a: :atom})} plain</.button>',
  '<%= if @ready do # why %><p>text</p><% end %> <%!-- remark --%>',
  '<style>a { color: red }</style><b>',
];

test.each([
  ['a file', async () => scopesIn(template.join('\n'), await registry.loadGrammar('text.html.heex'))],
  ['~H', async () => documented(template, { opener: '~H"""' })],
])('HEEx is coloured in %s', async (_, tokenize) => {
  const at = await tokenize();
  expect(at('.button')).toContain('entity.name.function.component');
  expect(at(':if')).toContain('keyword.control');
  expect(at('@shown')).toContain('variable.other.readwrite.module.elixir');
  expect(at('wide')).toContain('string.quoted');
  expect(at(':atom')).toContain('constant.other.symbol.elixir');
  expect(at('if @ready')).toContain('keyword.control.elixir');
  expect(at('remark')).toContain('comment.block');
  expect(at('b>')).toContain('entity.name.tag');
  for (const text of ['plain', 'text<', 'color']) expect(at(text)).toMatch(/\.heex$/);
});

test('HEEx is coloured in a one-line ~H, and Erlang is coloured', async () => {
  const at = scopesIn('x = ~H"<p>{@name}</p>" <> f(:atom)');
  expect(at('p>')).toContain('entity.name.tag');
  expect(at(':atom')).not.toContain('heex');
  expect(scopesIn('-module(a).', await registry.loadGrammar('source.erlang'))('module')).toContain('keyword');
});
