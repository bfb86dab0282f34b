import { ExtensionHostKind, registerExtension } from '@codingame/monaco-vscode-api/extensions';
import * as monaco from 'monaco-editor';
import c from 'tm-grammars/grammars/c.json?url';
import cpp from 'tm-grammars/grammars/cpp.json?url';
import css from 'tm-grammars/grammars/css.json?url';
import go from 'tm-grammars/grammars/go.json?url';
import html from 'tm-grammars/grammars/html.json?url';
import javascript from 'tm-grammars/grammars/javascript.json?url';
import jsonc from 'tm-grammars/grammars/jsonc.json?url';
import jsx from 'tm-grammars/grammars/jsx.json?url';
import markdown from 'tm-grammars/grammars/markdown.json?url';
import python from 'tm-grammars/grammars/python.json?url';
import rust from 'tm-grammars/grammars/rust.json?url';
import shell from 'tm-grammars/grammars/shellscript.json?url';
import toml from 'tm-grammars/grammars/toml.json?url';
import tsx from 'tm-grammars/grammars/tsx.json?url';
import typescript from 'tm-grammars/grammars/typescript.json?url';
import yaml from 'tm-grammars/grammars/yaml.json?url';
import darkTheme from 'tm-themes/themes/github-dark-default.json?url';
import lightTheme from 'tm-themes/themes/github-light-default.json?url';
import type { LanguageInfo } from '#shared/files/api.ts';
import { workspace } from '../../shell/workspace.ts';

type Comments = monaco.languages.CommentRule;

interface Grammar {
  url: string;
  scope: string;
  comments: Comments;
  /** For a language that the gateway may not list. */
  extensions?: string[];
}

const slashes: Comments = { lineComment: '//', blockComment: ['/*', '*/'] };
const hash: Comments = { lineComment: '#' };
const markup: Comments = { blockComment: ['<!--', '-->'] };

/** The language of settings files. It is their own, so that the JSON server leaves them alone. */
export const SETTINGS_LANGUAGE = 'settings';

/** By language id. Each is fetched when a file first needs it. */
const grammars: Record<string, Grammar> = {
  javascript: { url: javascript, scope: 'source.js', comments: slashes },
  javascriptreact: { url: jsx, scope: 'source.js.jsx', comments: slashes },
  typescript: { url: typescript, scope: 'source.ts', comments: slashes },
  typescriptreact: { url: tsx, scope: 'source.tsx', comments: slashes },
  python: { url: python, scope: 'source.python', comments: hash },
  c: { url: c, scope: 'source.c', comments: slashes, extensions: ['.c', '.h'] },
  cpp: { url: cpp, scope: 'source.cpp', comments: slashes, extensions: ['.cpp', '.cc', '.cxx', '.hpp', '.hh'] },
  go: { url: go, scope: 'source.go', comments: slashes, extensions: ['.go'] },
  rust: { url: rust, scope: 'source.rust', comments: slashes, extensions: ['.rs'] },
  jsonc: { url: jsonc, scope: 'source.json.comments', comments: slashes, extensions: ['.json', '.jsonc'] },
  json: { url: jsonc, scope: 'source.json.comments', comments: slashes },
  [SETTINGS_LANGUAGE]: { url: jsonc, scope: 'source.json.comments', comments: slashes },
  css: { url: css, scope: 'source.css', comments: { blockComment: ['/*', '*/'] }, extensions: ['.css'] },
  html: { url: html, scope: 'text.html.basic', comments: markup, extensions: ['.html', '.htm'] },
  markdown: { url: markdown, scope: 'text.html.markdown', comments: markup, extensions: ['.md'] },
  shellscript: { url: shell, scope: 'source.shell', comments: hash, extensions: ['.sh', '.bash'] },
  toml: { url: toml, scope: 'source.toml', comments: hash, extensions: ['.toml'] },
  yaml: { url: yaml, scope: 'source.yaml', comments: hash, extensions: ['.yaml', '.yml'] },
};

export const themeNames = { light: 'Stillpoint Light', dark: 'Stillpoint Dark' };

/** Declares languages, grammars and themes. Call it before the services start. */
export function registerGrammars(): void {
  const known = Object.entries(grammars);
  const { registerFileUrl } = registerExtension(
    {
      name: 'grammars',
      publisher: 'stillpoint',
      version: '1.0.0',
      engines: { vscode: '*' },
      contributes: {
        languages: [
          ...known.map(([id, { extensions = [] }]) => ({ id, extensions })),
          ...workspace().languages.map(({ id, name, extensions }) => ({ id, aliases: [name], extensions })),
        ],
        grammars: known.map(([language, { scope }]) => ({ language, scopeName: scope, path: `./${language}.json` })),
        themes: [
          { id: themeNames.light, label: themeNames.light, uiTheme: 'vs', path: './light.json' },
          { id: themeNames.dark, label: themeNames.dark, uiTheme: 'vs-dark', path: './dark.json' },
        ],
      },
    },
    ExtensionHostKind.LocalProcess,
    { system: true },
  );
  for (const [id, { url }] of known) registerFileUrl(`./${id}.json`, url);
  registerFileUrl('./light.json', lightTheme);
  registerFileUrl('./dark.json', darkTheme);
}

/** Gives a model its language, which may have been defined since the page loaded. */
export function useLanguage(model: monaco.editor.ITextModel, { id, name }: LanguageInfo): void {
  if (model.getLanguageId() === id) return;
  if (!monaco.languages.getLanguages().some((known) => known.id === id))
    monaco.languages.register({ id, aliases: [name] });
  monaco.editor.setModelLanguage(model, id);
}

/** The grammars come with no comments, brackets or indentation. Call it once the services have started. */
export function configureLanguages(): void {
  const brackets: [string, string][] = [
    ['{', '}'],
    ['[', ']'],
    ['(', ')'],
  ];
  const afterColon = {
    beforeText: /^[^#]*:\s*(#.*)?$/,
    action: { indentAction: monaco.languages.IndentAction.Indent },
  };
  for (const [id, { comments }] of Object.entries(grammars)) {
    const quotes = id === 'rust' || id === 'markdown' ? ['"'] : ['"', "'", '`'];
    monaco.languages.setLanguageConfiguration(id, {
      comments,
      brackets,
      autoClosingPairs: [
        ...brackets.map(([open, close]) => ({ open, close })),
        ...quotes.map((quote) => ({ open: quote, close: quote, notIn: ['string', 'comment'] })),
      ],
      onEnterRules: id === 'python' || id === 'yaml' ? [afterColon] : [],
    });
  }
}
