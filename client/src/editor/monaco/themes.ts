import { ExtensionHostKind, type IExtensionManifest, registerExtension } from '@codingame/monaco-vscode-api/extensions';
import { RegisteredMemoryFile, registerExtensionFile } from '@codingame/monaco-vscode-files-service-override';
import { Uri } from 'monaco-editor';
import darkTheme from 'tm-themes/themes/github-dark-default.json?raw';
import lightTheme from 'tm-themes/themes/github-light-default.json?raw';

export const themeNames = { light: 'Stillpoint Light', dark: 'Stillpoint Dark' };

/**
 * Call it before the services start. Both themes are in the bundle: the background changes at once, so code would be
 * unreadable for as long as its colours took to fetch.
 */
export function registerThemes(): void {
  const contributes: IExtensionManifest['contributes'] = {
    themes: [
      { id: themeNames.light, label: themeNames.light, uiTheme: 'vs', path: './light.json' },
      { id: themeNames.dark, label: themeNames.dark, uiTheme: 'vs-dark', path: './dark.json' },
    ],
  };
  const { id } = registerExtension(
    { name: 'themes', publisher: 'stillpoint', version: '1.0.0', engines: { vscode: '*' }, contributes },
    ExtensionHostKind.LocalProcess,
    { system: true, path: '/themes' },
  );
  for (const [name, text] of Object.entries({ light: lightTheme, dark: darkTheme })) {
    const uri = Uri.from({ scheme: 'extension-file', authority: id, path: `/themes/${name}.json` });
    registerExtensionFile(new RegisteredMemoryFile(uri, text));
  }
}
