// The parts of VS Code that come with Monaco and that the page can never reach.
import { parseSync } from 'vite';

/** Modules, by the end of their path. Each is built with exports that do nothing, so its imports fall away too. */
const UNUSED = [
  // Both ends of the extension API for features that no language client uses.
  'mainThread(Ai|Chat|CodeInsets|Comments|Embeddings|Interactive|Notebook|QuickDiff|SCM|Share|Speech|Testing|Timeline)\\w*',
  'mainThread(TreeViews|Webview|Terminal|Authentication|Task|Debug|CLI|Mcp|Search|LanguageModel|QuickOpen|UriOpen)\\w*',
  'extHost(Ai|Chat|CodeInsets|CodeMapper|Comments|CustomEditors|Embedding|Interactive|QuickDiff|SCM|Share|Speech)\\w*',
  'extHostTesting',
  'extHost(Timeline|TreeViews|Webview|Terminal|Authentication|Task|Debug|Mcp|Search|LanguageModel|QuickOpen)\\w*',
  'extHostNotebook(Kernels|Renderers|Editors|DocumentSaveParticipant)',
  // The workbench's own editors, views and commands.
  '(terminal|merge|custom|webview|chat|interactive|multiDiff|notebook)EditorInput',
  'activitybarPart|sideBySideEditor|devToolsLogger|developerActions|inspectEditorTokens',
  'diffEditorAccessibilityHelp|(bulkEdit|themes)\\.contribution',
  // Accounts, models and remote machines.
  'chatEntitlementService|languageModels|remoteAgentConnection|tunnelModel|mainThreadTunnelService',
  'webWorkerExtensionHost',
  // What the editor's options leave off.
  'inlineCompletions\\.contribution|suggestInlineCompletions|stickyScrollContribution|multiDiffEditorWidget',
  'gpuActions|viewLinesGpu|viewGpuContext|gpuMark|minimap',
  // The gateway has the files.
  'indexedDBFileSystemProvider',
  // TextMate does the colouring.
  'treeSitterSyntaxTokenBackend|monarchLexer|monarchCompile',
];

const DECORATOR = '@codingame/monaco-vscode-api/vscode/vs/platform/instantiation/common/instantiation';

/**
 * A module with the same exports. The names of services stay, since others ask for them.
 * @param {string} id
 * @param {string} code
 * @returns {string}
 */
function hollowed(id, code) {
  const names = parseSync(id, code).module.staticExports.flatMap(({ entries }) =>
    entries.flatMap(({ exportName }) => exportName.name ?? []),
  );
  const lines = names.map((name) => {
    const service = new RegExp(`const ${name} = [( ]*(createDecorator\\([^)]*\\))`).exec(code)?.[1];
    return service ? `export const ${name} = ${service};` : `export function ${name}() {}`;
  });
  return [`import { createDecorator } from '${DECORATOR}';`, ...lines].join('\n');
}

/** @returns {import('vite').Plugin} */
export function withoutUnused() {
  return {
    name: 'without-unused',
    apply: 'build',
    enforce: 'pre',
    transform: {
      filter: { id: new RegExp(`/vscode/src/vs/.*/(${UNUSED.join('|')})\\.js$`) },
      handler: (code, id) => hollowed(id, code),
    },
  };
}
