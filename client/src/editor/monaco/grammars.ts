import { ExtensionHostKind, type IExtensionManifest, registerExtension } from '@codingame/monaco-vscode-api/extensions';
import * as monaco from 'monaco-editor';
import type { LanguageInfo } from '#shared/files/api.ts';
import { notify } from '../../shell/notices.ts';
import { workspace } from '../../shell/workspace.ts';
import { type Grammar, grammars, includedGrammars } from '../grammars/bundled.ts';

/** The language of settings files. It is their own, so that the JSON server leaves them alone. */
export const SETTINGS_LANGUAGE = 'settings';

const bundled = new Map(Object.entries(grammars));
/** The name of each language's grammar, as far as Monaco has been told. */
const coloured = new Map([...bundled.keys()].map((name) => [name, name])).set(SETTINGS_LANGUAGE, 'jsonc');
let extensionCount = 0;

function contribute(contributes: IExtensionManifest['contributes'], files: [string, string][]): void {
  const { registerFileUrl } = registerExtension(
    {
      name: `grammars-${++extensionCount}`,
      publisher: 'stillpoint',
      version: '1.0.0',
      engines: { vscode: '*' },
      contributes,
    },
    ExtensionHostKind.LocalProcess,
    { system: true },
  );
  for (const [path, url] of new Map(files)) registerFileUrl(path, url);
}

const pathOf = (scope: string): string => `./${scope}.json`;

function grammarEntry(language: string, { scope }: Grammar): { language: string; scopeName: string; path: string } {
  return { language, scopeName: scope, path: pathOf(scope) };
}

/** Declares languages and grammars. Call it before the services start. */
export function registerGrammars(): void {
  const { languages } = workspace();
  for (const { id, grammar } of languages) if (grammar && bundled.has(grammar)) coloured.set(id, grammar);
  const included = Object.entries(includedGrammars);
  contribute(
    {
      languages: [
        ...[...coloured.keys()].map((id) => ({ id, extensions: bundled.get(id)?.extensions ?? [] })),
        ...languages.map(({ id, name, extensions }) => ({ id, aliases: [name], extensions })),
      ],
      grammars: [
        ...[...coloured].flatMap(([id, name]) => {
          const grammar = bundled.get(name);
          return grammar ? grammarEntry(id, grammar) : [];
        }),
        ...included.map(([scopeName]) => ({ scopeName, path: pathOf(scopeName) })),
      ],
    },
    [
      ...[...bundled.values()].map(({ scope, url }): [string, string] => [pathOf(scope), url]),
      ...included.map(([scope, url]): [string, string] => [pathOf(scope), url]),
    ],
  );
}

function colour(id: string, name: string): void {
  coloured.set(id, name);
  const grammar = bundled.get(name);
  if (grammar) {
    contribute({ languages: [{ id }], grammars: [grammarEntry(id, grammar)] }, [[pathOf(grammar.scope), grammar.url]]);
    configure(id, name);
  } else {
    const detail = `There are: ${[...bundled.keys()].sort().join(', ')}.`;
    notify({
      topic: `grammar ${id}`,
      message: `The language "${id}" names a grammar, "${name}", that is not known.`,
      detail,
    });
  }
}

/** Gives a model its language, which may have been defined since the page loaded. */
export function useLanguage(model: monaco.editor.ITextModel, { id, name, grammar }: LanguageInfo): void {
  if (!monaco.languages.getLanguages().some((known) => known.id === id))
    monaco.languages.register({ id, aliases: [name] });
  if (grammar && coloured.get(id) !== grammar) colour(id, grammar);
  if (model.getLanguageId() !== id) monaco.editor.setModelLanguage(model, id);
}

const brackets: [string, string][] = [
  ['{', '}'],
  ['[', ']'],
  ['(', ')'],
];

/** By grammar: the ends of lines after which the next is indented. */
const blockOpeners: Record<string, RegExp> = {
  python: /^[^#]*:\s*(#.*)?$/,
  yaml: /^[^#]*:\s*(#.*)?$/,
  elixir: /^[^#]*(\b(do|else)|->)\s*$/,
  erlang: /^[^%]*(\b(of|receive|begin)|->)\s*$/,
};

function configure(id: string, name: string): void {
  const quotes = name === 'rust' || name === 'markdown' ? ['"'] : ['"', "'", '`'];
  const beforeText = blockOpeners[name];
  monaco.languages.setLanguageConfiguration(id, {
    comments: bundled.get(name)?.comments,
    brackets,
    autoClosingPairs: [
      ...brackets.map(([open, close]) => ({ open, close })),
      ...quotes.map((quote) => ({ open: quote, close: quote, notIn: ['string', 'comment'] })),
    ],
    onEnterRules: beforeText ? [{ beforeText, action: { indentAction: monaco.languages.IndentAction.Indent } }] : [],
  });
}

/** The grammars come with no comments, brackets or indentation. Call it once the services have started. */
export function configureLanguages(): void {
  for (const [id, name] of coloured) configure(id, name);
}
