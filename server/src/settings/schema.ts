import { z } from 'zod';
import { parseKey } from '#shared/keys.ts';
import { defaultSettings, fontSizes, type Settings } from '#shared/settings.ts';
import { document, type Schema, schemaOf } from '../config/json-schema.ts';

export const SETTINGS_VERSION = 1;

export const bindingSchema = z
  .union([z.string(), z.array(z.string())], 'expected a key or a list of keys')
  .transform((written, context) =>
    [written].flat().flatMap((text) => {
      const key = parseKey(text);
      if (!key && text !== '') context.addIssue(`"${text}" is not a key such as F8 or Mod+Shift+K`);
      return key ?? [];
    }),
  );

// VS Code's further choices, which a shared `.vscode/settings.json` may hold, count as the nearest of ours.
export const settingSchemas: { [K in keyof Settings]: z.ZodType<Settings[K]> } = {
  'workbench.theme': z.enum(['system', 'light', 'dark']).describe('The colours of the page.'),
  'editor.fontSize': z
    .number()
    .min(fontSizes.least)
    .max(fontSizes.most)
    .describe("The size of the editor's text, in pixels."),
  'editor.wordWrap': z
    .enum(['off', 'on', 'wordWrapColumn', 'bounded'])
    .transform((choice) => (choice === 'off' ? choice : 'on'))
    .describe("Whether long lines wrap at the editor's edge."),
  'editor.formatOnSave': z.boolean().describe('Has the language server format a file as it is saved.'),
  'editor.inlayHints.enabled': z
    .enum(['on', 'off', 'onUnlessPressed', 'offUnlessPressed'])
    .describe('Whether types and parameter names show in the code. "Pressed" means holding Ctrl+Alt.'),
  'editor.codeLens': z.boolean().describe("Shows a language server's actions and counts above the code."),
  'editor.semanticHighlighting.enabled': z
    .union([z.boolean(), z.literal('configuredByTheme')])
    .transform((choice) => choice !== false)
    .describe('Colours names by what the language server knows of them.'),
  'files.autoSave': z
    .enum(['off', 'afterDelay', 'onFocusChange', 'onWindowChange'])
    .transform((choice) => (choice === 'onWindowChange' ? 'onFocusChange' : choice))
    .describe('When edits are saved without being asked for.'),
  'files.autoSaveDelay': z
    .int()
    .min(0)
    .max(86_400_000)
    .describe('With "afterDelay": the milliseconds from the last edit to the save.'),
  keybindings: z
    .record(z.string(), bindingSchema)
    .describe('A key or a list of keys for each command id, such as "Mod+Shift+K". An empty one unbinds the command.'),
};

export const settingKeys = Object.keys(settingSchemas) as [keyof Settings, ...(keyof Settings)[]];

/** For the editor. Other keys are allowed, since language servers and other editors have their own. */
export function settingsJson(): Schema {
  const properties = settingKeys.map((key) => [
    key,
    { ...schemaOf(settingSchemas[key]), default: defaultSettings[key] },
  ]);
  return document(Object.fromEntries(properties));
}
