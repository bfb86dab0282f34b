// What the page's build changes in Monaco and the language client, so that they load sooner.
import { basename, resolve } from 'node:path';
import { normalizePath } from 'vite';
import { plainEnums } from './monaco-enums.js';
import { withoutUnused } from './monaco-unused.js';

const HOLDER = '\0vscode-holder';
const LENDER = '\0vscode-lender';

/**
 * The language client is CommonJS. Its `require('vscode')` makes the bundler wrap each of Monaco's modules in a
 * function, of which it can then drop nothing. So the client is handed the API by a module that runs before it.
 * @returns {import('vite').Plugin}
 */
function lendApi() {
  /** @type {Record<string, string>} */
  const modules = {
    [HOLDER]: 'export const held = {};',
    [LENDER]: `import * as api from 'vscode'; import { held } from ${JSON.stringify(HOLDER)}; held.api = api;`,
  };
  const ours = { id: /^\0vscode-(holder|lender)$/ };
  return {
    name: 'lend-vscode-api',
    apply: 'build',
    resolveId: { filter: ours, handler: (id) => id },
    load: { filter: ours, handler: (id) => modules[id] },
    transform: {
      filter: { id: /languageclient|client\/src\//, code: /require\("vscode"\)|from ['"]vscode-languageclient/ },
      handler: (code) =>
        code.includes('require("vscode")')
          ? code.replaceAll('require("vscode")', `require(${JSON.stringify(HOLDER)}).held.api`)
          : `import ${JSON.stringify(LENDER)};${code}`,
    },
  };
}

/**
 * The end of a module's path, a text in it, and what takes its place.
 * @type {[string, string | RegExp, string][]}
 */
const EDITS = [
  // Monaco is given only UTF-8 with a mark, which it would fetch 300 kB of code pages to read.
  ['textfile/common/encoding.js', 'if (encoding !== UTF8) {', 'if (toNodeEncoding(encoding) !== UTF8) {'],
  ['textfile/browser/textFileService.js', 'fileEncoding !== UTF8 && !(', "fileEncoding !== 'utf8bom' && $&"],
  // The bytes that it makes at a save are not used, and a first save on a lost link could not fetch the code pages.
  ['textfile/browser/textFileService.js', 'if (encoding === UTF8 && !addBOM) {', 'if (true) {'],
  ['editor/browser/view.js', /^ +(const minimap = .*|.*\(minimap\b.*)$/gm, ''],
  // An error made at a module's top level has V8 parse the whole file again, to find the positions for its stack.
  ['contextkey/common/contextkey.js', 'this._parseError = ( new Error());', 'this._parseError = {};'],
  // Thousands of calls that do nothing.
  ['monaco-vscode-api/missing-services.js', /^__decorate\(\[\s+Unsupported\s+\].*, void 0\);$/gm, ''],
  ['common/extensionHostManager.js', 'this._rpcProtocol.assertRegistered(mainProxyIdentifiers);', ''],
  ['common/extHost.api.impl.js', 'rpcProtocol.assertRegistered(expected);', ''],
  // The page has the icons' font already, under the same name.
  ['codicons/codicon/codicon.css', /@font-face\s*{[^}]*}/, ''],
];

/** @returns {import('vite').Plugin} */
function editModules() {
  const ends = EDITS.map(([end]) => end);
  return {
    name: 'edit-monaco',
    apply: 'build',
    enforce: 'pre',
    transform: {
      filter: { id: new RegExp(`(${ends.join('|')})$`) },
      handler(code, id) {
        let edited = code;
        for (const [, text, replacement] of EDITS.filter(([end]) => id.endsWith(end))) {
          const next = edited.replace(text, replacement);
          if (next === edited) this.error(`${id} no longer has ${text}. Update scripts/monaco.js.`);
          edited = next;
        }
        return edited;
      },
    },
  };
}

/**
 * Tells `editor/load.ts` the files of Monaco's parts.
 * @returns {import('vite').Plugin}
 */
function listParts() {
  const mark = '__MONACO_PARTS__';
  return {
    name: 'list-monaco-parts',
    apply: 'build',
    config: () => ({ define: { 'import.meta.env.MONACO_PARTS': mark } }),
    renderChunk(code, _chunk, _options, { chunks }) {
      if (!code.includes(mark)) return undefined;
      const parts = Object.values(chunks).filter(({ name }) => /^monaco-\d$/.test(name));
      return code.replace(mark, JSON.stringify(parts.map(({ fileName }) => `./${basename(fileName)}`).sort()));
    },
  };
}

/** @returns {import('vite').Plugin[]} */
export function monacoPlugins() {
  return [lendApi(), editModules(), withoutUnused(), plainEnums(), listParts()];
}

/**
 * Where each part ends, as a share of Monaco. A browser parses each file on one thread, and the whole would take most
 * of a second. Earlier parts are smaller, so that they are ready to run first.
 */
const PART_ENDS = [0.13, 0.35, 0.64, 1];
/** @type {(path: string) => string} */
const inClient = (path) => normalizePath(resolve('client', path));
const IDE = inClient('index.html');
const EMBED = inClient('embed.html');
const EDITOR = inClient('src/editor/monaco/editor.ts');
/** What the editor loads later. */
const LATER = ['src/language/settings-files.ts', 'src/language/client.ts'].map(inClient);
const MONACO = /node_modules\/(@codingame|monaco-editor|vscode)\//;

/** @typedef {{ getModuleInfo(id: string): { importedIds: string[]; code: string | null } | null }} Graph */

/**
 * The modules that `roots` need, in the order in which they run.
 * @param {Graph} graph
 * @param {string[]} roots
 * @returns {string[]}
 */
function inRunningOrder(graph, roots) {
  const seen = new Set();
  /** @type {(id: string) => string[]} */
  const visit = (id) => {
    if (seen.has(id)) return [];
    seen.add(id);
    return [...(graph.getModuleInfo(id)?.importedIds ?? []).flatMap(visit), id];
  };
  return roots.flatMap(visit);
}

/**
 * Numbers Monaco's modules by part. They keep their order, which decides whose services win, and no part imports a
 * later one.
 * @param {Graph} graph
 * @returns {Map<string, number>}
 */
function cut(graph) {
  const all = inRunningOrder(graph, [EDITOR]);
  const own = all.filter((id) => MONACO.test(id));
  const needed = new Set(inRunningOrder(graph, own));
  // The bundler's own helpers serve the shell too.
  const modules = all.filter((id) => needed.has(id) && id.includes('node_modules/'));
  const places = new Map(modules.map((id, index) => [id, index]));
  const sizes = modules.map((id) => graph.getModuleInfo(id)?.code?.length ?? 0);
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const parts = new Map();
  let [part, size, furthest] = [0, 0, 0];
  for (const [index, id] of modules.entries()) {
    if (size > total * (PART_ENDS[part] ?? 1) && furthest < index) part++;
    parts.set(id, part);
    size += sizes[index] ?? 0;
    for (const other of graph.getModuleInfo(id)?.importedIds ?? [])
      furthest = Math.max(furthest, places.get(other) ?? 0);
  }
  return parts;
}

/**
 * Names the chunk of each module that needs one. What the IDE's shell shares with the embed or the editor goes into two
 * files, where the bundler would make thirty.
 * @param {Graph} graph
 * @returns {Map<string, string>}
 */
function chunkNames(graph) {
  const names = new Map([...cut(graph)].map(([id, part]) => [id, `monaco-${part}`]));
  /** @type {(...roots: string[]) => Set<string>} */
  const under = (...roots) => new Set(inRunningOrder(graph, roots));
  const [ide, embed, editor, later] = [under(IDE), under(EMBED), under(EDITOR), under(...LATER)];
  for (const id of new Set([...ide, ...editor])) {
    // Styles import nothing, so they can go with any part that comes early enough.
    const style = id.endsWith('.css');
    if (embed.has(id)) names.set(id, 'panels');
    else if (ide.has(id)) {
      if (editor.has(id) || later.has(id)) names.set(id, style ? 'panels' : 'editing');
    } else if (style) names.set(id, 'monaco-0');
    else if (later.has(id) && !names.has(id)) names.set(id, `monaco-${PART_ENDS.length - 1}`);
  }
  return names;
}

/** @returns {import('vite').Rolldown.OutputOptions} */
export function monacoInParts() {
  /** @type {Map<string, string> | undefined} */
  let names;
  /** @type {(id: string, graph: Graph) => string | undefined} */
  const name = (id, graph) => {
    names ??= chunkNames(graph);
    return names.get(id);
  };
  return {
    codeSplitting: { includeDependenciesRecursively: false, groups: [{ name, debugName: 'parts' }] },
    // One character beyond Latin-1 has the browser keep, hash and scan the whole file at two bytes a character.
    minify: { compress: true, mangle: true, codegen: { removeWhitespace: true, asciiOnly: true } },
  };
}
