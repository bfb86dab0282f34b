import './widgets.css';
import { getService, ICodeEditorService, ILabelService } from '@codingame/monaco-vscode-api';
import * as monaco from 'monaco-editor';
import { activePath } from '../../editor/tabs.ts';
import { registerCommands } from '../../shell/commands.ts';
import { pathOfUri, relativePath } from '../../shell/workspace.ts';
import { override } from './override.ts';

export async function adjustNavigation(): Promise<void> {
  const [labels, editors] = await Promise.all([getService(ILabelService), getService(ICodeEditorService)]);
  // In a peek, Monaco would name every folder from a home directory that it takes to be `/`.
  override(
    labels,
    'getUriLabel',
    (label) => (uri, options) => (uri.scheme === 'file' ? relativePath(pathOfUri(uri)) : label(uri, options)),
  );
  // In a browser, Monaco gives Ctrl+F12 to Go to Definition, and its menu would name that key.
  monaco.editor.addKeybindingRule({
    keybinding: monaco.KeyCode.F12,
    command: 'editor.action.revealDefinition',
    when: 'editorHasDefinitionProvider && editorTextFocus',
  });
  registerCommands('Code', {
    goToImplementation: {
      title: 'Go to Implementations',
      keys: ['Mod+F12'],
      enabled: () => activePath.value !== undefined,
      run() {
        const editor = editors.getFocusedCodeEditor() ?? editors.getActiveCodeEditor();
        editor?.focus();
        editor?.trigger('keyboard', 'editor.action.goToImplementation', undefined);
      },
    },
  });
}
