// JSON, CSS and HTML, on VS Code's servers, which the build bundles.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ServerEntry } from '#shared/presets.ts';
import { packageRoot } from '../installation.ts';
import type { Preset, Tool } from './preset.ts';

const folder = join(packageRoot, 'dist/server/web');

function tool(id: string): Tool {
  return {
    name: `VS Code's ${id.toUpperCase()} server`,
    role: 'language server',
    find: async () => join(folder, `${id}.cjs`),
    version: async () => readFileSync(join(folder, 'version'), 'utf8'),
  };
}

function server(id: string, settings: ServerEntry['settings']): ServerEntry {
  return {
    name: id.toUpperCase(),
    command: '${tool:node}',
    args: [`\${tool:${id}-server}`, '--stdio'],
    initializationOptions: { provideFormatter: true },
    settings,
  };
}

/** Files that end in `.json`, but whose readers take comments and trailing commas. */
const lenient = {
  fileMatch: [
    ...['tsconfig.json', 'tsconfig.*.json', 'tsconfig-*.json', 'jsconfig.json', 'jsconfig.*.json'],
    ...['.vscode/*.json', '.stillpoint/*.json', 'devcontainer.json', '.devcontainer.json', '.eslintrc.json'],
    ...['.babelrc.json', 'babel.config.json', 'deno.json', 'pyrightconfig.json', 'tslint.json', 'typedoc.json'],
  ],
  schema: { allowComments: true, allowTrailingCommas: true },
};

const checked = { validate: true };

export const web: Preset = {
  name: 'JSON, CSS and HTML',
  languages: {
    json: { name: 'JSON', extensions: ['.json'], server: 'json' },
    jsonc: { name: 'JSON with Comments', extensions: ['.jsonc'], server: 'json' },
    css: { name: 'CSS', extensions: ['.css'], server: 'css' },
    scss: { name: 'SCSS', extensions: ['.scss'], server: 'css' },
    less: { name: 'Less', extensions: ['.less'], server: 'css' },
    html: { name: 'HTML', extensions: ['.html', '.htm'], server: 'html' },
  },
  servers: {
    json: server('json', { json: { validate: { enable: true }, schemas: [lenient] } }),
    css: server('css', { css: checked, scss: checked, less: checked }),
    html: server('html', { html: {}, css: checked, javascript: {}, 'js/ts': { implicitProjectConfig: {} } }),
  },
  tools: { 'json-server': tool('json'), 'css-server': tool('css'), 'html-server': tool('html') },
};
