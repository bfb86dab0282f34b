import 'vscode/localExtensionHost';
import { initialize, LogLevel } from '@codingame/monaco-vscode-api';
import bulkEdit from '@codingame/monaco-vscode-bulk-edit-service-override';
import configuration, {
  initUserConfiguration,
  updateUserConfiguration,
} from '@codingame/monaco-vscode-configuration-service-override';
import editor, { type OpenEditor } from '@codingame/monaco-vscode-editor-service-override';
import { registerFileSystemOverlay } from '@codingame/monaco-vscode-files-service-override';
import languages from '@codingame/monaco-vscode-languages-service-override';
import model from '@codingame/monaco-vscode-model-service-override';
import textmate from '@codingame/monaco-vscode-textmate-service-override';
import theme from '@codingame/monaco-vscode-theme-service-override';
import { computed, effect } from '@preact/signals';
import editorWorker from 'monaco-editor/esm/vs/editor/editor.worker.js?worker&url';
import { settings as chosen } from '../../settings/store.ts';
import { dark, tokenColor } from '../../shell/theme.ts';
import { configureLanguages, registerGrammars } from './grammars.ts';
import { registerThemes, themeNames } from './themes.ts';

/** The current value of a design token, as the hexadecimal colour that themes need. */
function token(name: string): string {
  const [red = 0, green = 0, blue = 0, alpha = 1] =
    tokenColor(name)
      .match(/[\d.]+/g)
      ?.map(Number) ?? [];
  return `#${[red, green, blue, alpha * 255].map((part) => Math.round(part).toString(16).padStart(2, '0')).join('')}`;
}

function inlayHints(part: 'background' | 'foreground'): string[] {
  const suffix = part === 'background' ? 'Background' : 'Foreground';
  return [part, `type${suffix}`, `parameter${suffix}`].map((name) => `editorInlayHint.${name}`);
}

const colors = {
  surface: [
    'editor.background',
    'editorGutter.background',
    'editorStickyScroll.background',
    'peekViewEditor.background',
    'peekViewEditorGutter.background',
  ],
  chrome: ['peekViewTitle.background', 'peekViewResult.background'],
  text: ['peekViewTitleLabel.foreground', 'peekViewResult.fileForeground', 'peekViewResult.selectionForeground'],
  'accent-soft': ['peekViewResult.selectionBackground'],
  'paused-soft': ['peekViewEditor.matchHighlightBackground', 'peekViewResult.matchHighlightBackground'],
  raised: [
    'editorWidget.background',
    'editorHoverWidget.background',
    'editorSuggestWidget.background',
    'menu.background',
  ],
  line: ['editorWidget.border', 'editorHoverWidget.border', 'editorSuggestWidget.border', 'menu.border'],
  // A filled cursor line would add to the paused line's colour, and leave its text too faint.
  hover: ['editor.lineHighlightBorder', ...inlayHints('background')],
  muted: [
    'editorLineNumber.foreground',
    'editorLineNumber.dimmedForeground',
    'editorCodeLens.foreground',
    'peekViewResult.lineForeground',
    'peekViewTitleDescription.foreground',
    ...inlayHints('foreground'),
  ],
  accent: ['focusBorder', 'editorCursor.foreground', 'peekView.border'],
};

const semantic = computed(() => chosen.value['editor.semanticHighlighting.enabled']);

function settings(): string {
  return JSON.stringify({
    'workbench.colorTheme': dark.peek() ? themeNames.dark : themeNames.light,
    'workbench.colorCustomizations': Object.fromEntries([
      ...Object.entries(colors).flatMap(([name, keys]) => {
        const color = token(name);
        return keys.map((key) => [key, color]);
      }),
      ['editor.lineHighlightBackground', '#00000000'],
    ]),
    'editor.tokenColorCustomizations': { comments: token('muted'), functions: token('name') },
    'editor.semanticHighlighting.enabled': semantic.peek(),
    // A text model reads this, not the editor's option.
    'editor.bracketPairColorization.enabled': false,
    'files.autoSave': 'off',
    // Its worker throws, and leaves lines uncoloured, when the theme changes while it is at work.
    'editor.experimental.asyncTokenization': false,
    'editor.wordBasedSuggestions': 'currentDocument',
  });
}

/** Starts the services that Monaco and the language client run on. Once for a page. */
export async function startServices(
  host: HTMLElement,
  open: OpenEditor,
  files: Parameters<typeof registerFileSystemOverlay>[1],
): Promise<void> {
  // Monaco's own way of starting workers uses `blob:` scripts, which the content security policy forbids.
  self.MonacoEnvironment = {
    getWorker: () => new Worker(editorWorker, { type: 'module' }),
  };
  // Monaco rejects work that has been overtaken, such as a search for code actions, and leaves ignoring that to its host.
  addEventListener('unhandledrejection', (event) => {
    if (event.reason instanceof Error && event.reason.name === 'Canceled') event.preventDefault();
  });
  let given = settings();
  await initUserConfiguration(given);
  registerFileSystemOverlay(1, files);
  registerGrammars();
  registerThemes();
  const services = {
    ...model(),
    ...editor(open),
    ...bulkEdit(),
    ...configuration(),
    ...textmate(),
    ...theme(),
    ...languages(),
  };
  await initialize(services, host, { developmentOptions: { logLevel: LogLevel.Error } });
  configureLanguages();
  effect(() => {
    void [dark.value, semantic.value];
    queueMicrotask(() => {
      const now = settings();
      if (now !== given) void updateUserConfiguration(now);
      given = now;
    });
  });
}
