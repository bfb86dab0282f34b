// The grammars that come with the page. Each is fetched when a file first needs it.
import c from 'tm-grammars/grammars/c.json?url';
import cpp from 'tm-grammars/grammars/cpp.json?url';
import css from 'tm-grammars/grammars/css.json?url';
import stockElixir from 'tm-grammars/grammars/elixir.json?url';
import erlang from 'tm-grammars/grammars/erlang.json?url';
import go from 'tm-grammars/grammars/go.json?url';
import html from 'tm-grammars/grammars/html.json?url';
import javascript from 'tm-grammars/grammars/javascript.json?url';
import jsonc from 'tm-grammars/grammars/jsonc.json?url';
import jsx from 'tm-grammars/grammars/jsx.json?url';
import less from 'tm-grammars/grammars/less.json?url';
import markdown from 'tm-grammars/grammars/markdown.json?url';
import python from 'tm-grammars/grammars/python.json?url';
import rust from 'tm-grammars/grammars/rust.json?url';
import scss from 'tm-grammars/grammars/scss.json?url';
import shell from 'tm-grammars/grammars/shellscript.json?url';
import toml from 'tm-grammars/grammars/toml.json?url';
import tsx from 'tm-grammars/grammars/tsx.json?url';
import typescript from 'tm-grammars/grammars/typescript.json?url';
import yaml from 'tm-grammars/grammars/yaml.json?url';
import elixir from './elixir.json?url';
import heex from './heex.json?url';

interface Comments {
  lineComment?: string;
  blockComment?: [string, string];
}

export interface Grammar {
  url: string;
  scope: string;
  comments: Comments;
  /** For a language that no preset has. */
  extensions?: string[];
}

const slashes: Comments = { lineComment: '//', blockComment: ['/*', '*/'] };
const hash: Comments = { lineComment: '#' };
const markup: Comments = { blockComment: ['<!--', '-->'] };

/** By name, which is also the id of a language that has it. */
export const grammars: Record<string, Grammar> = {
  javascript: { url: javascript, scope: 'source.js', comments: slashes },
  javascriptreact: { url: jsx, scope: 'source.js.jsx', comments: slashes },
  typescript: { url: typescript, scope: 'source.ts', comments: slashes },
  typescriptreact: { url: tsx, scope: 'source.tsx', comments: slashes },
  python: { url: python, scope: 'source.python', comments: hash },
  c: { url: c, scope: 'source.c', comments: slashes },
  cpp: { url: cpp, scope: 'source.cpp', comments: slashes },
  go: { url: go, scope: 'source.go', comments: slashes },
  rust: { url: rust, scope: 'source.rust', comments: slashes },
  jsonc: { url: jsonc, scope: 'source.json.comments', comments: slashes },
  json: { url: jsonc, scope: 'source.json.comments', comments: slashes },
  css: { url: css, scope: 'source.css', comments: { blockComment: ['/*', '*/'] } },
  scss: { url: scss, scope: 'source.css.scss', comments: slashes },
  less: { url: less, scope: 'source.css.less', comments: slashes },
  elixir: { url: elixir, scope: 'source.elixir.extended', comments: hash },
  erlang: { url: erlang, scope: 'source.erlang', comments: { lineComment: '%' }, extensions: ['.hrl', '.escript'] },
  heex: { url: heex, scope: 'text.html.heex', comments: { blockComment: ['<%!--', '--%>'] } },
  html: { url: html, scope: 'text.html.basic', comments: markup },
  markdown: { url: markdown, scope: 'text.html.markdown', comments: markup, extensions: ['.md'] },
  shellscript: { url: shell, scope: 'source.shell', comments: hash, extensions: ['.sh', '.bash'] },
  toml: { url: toml, scope: 'source.toml', comments: hash, extensions: ['.toml'] },
  yaml: { url: yaml, scope: 'source.yaml', comments: hash, extensions: ['.yaml', '.yml'] },
};

/** Those that only other grammars use, by scope. */
export const includedGrammars: Record<string, string> = { 'source.elixir': stockElixir };
