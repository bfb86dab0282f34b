// Completion, hovers and validation in the files of settings and launches. It is loaded when one is opened.

import { effect } from '@preact/signals';
import * as monaco from 'monaco-editor';
import {
  ClientCapabilities,
  CompletionItemKind,
  DiagnosticSeverity,
  getLanguageService,
  type JSONDocument,
  type JSONSchema,
  type MarkupContent,
  type Position,
  TextDocument,
} from 'vscode-json-languageservice';
import { SETTINGS_LANGUAGE } from '../editor/monaco/grammars.ts';
import { overview } from '../launch/choices.ts';
import { withCommands } from '../settings/binding-schema.ts';
import { settingsProblems } from '../settings/problems.ts';
import { api } from '../shell/api.ts';
import { absolutePath, pathOfUri } from '../shell/workspace.ts';
import { rangeOf } from './ranges.ts';

type Model = monaco.editor.ITextModel;

// Left without a way to fetch, it can't be sent anywhere by a file's `$schema`.
const service = getLanguageService({ clientCapabilities: ClientCapabilities.LATEST });
/** The name of each model's schema. */
const served = new WeakMap<Model, string>();
let schemasRead: Promise<void> | undefined;

async function readSchemas(): Promise<void> {
  const all = await api<Record<string, JSONSchema>>('launch/schemas');
  const schemas = Object.entries(all).map(([name, schema]) => ({
    uri: `stillpoint://schemas/${name}`,
    fileMatch: [`${name}.json`],
    schema: name === 'settings' ? withCommands(schema) : schema,
  }));
  service.configure({ allowComments: true, schemas });
}

async function parse(model: Model): Promise<[TextDocument, JSONDocument]> {
  await schemasRead;
  // The service finds a schema by the file's name, which a link or a workspace file is free to choose.
  const text = TextDocument.create(
    `file:///${served.get(model)}.json`,
    'jsonc',
    model.getVersionId(),
    model.getValue(),
  );
  return [text, service.parseJSONDocument(text)];
}

function positionOf({ lineNumber, column }: monaco.Position): Position {
  return { line: lineNumber - 1, character: column - 1 };
}

function markdown(content: string | Pick<MarkupContent, 'value'> | undefined): monaco.IMarkdownString {
  return { value: typeof content === 'object' ? content.value : (content ?? '') };
}

monaco.languages.registerCompletionItemProvider(SETTINGS_LANGUAGE, {
  triggerCharacters: ['"', ':'],
  async provideCompletionItems(model, position) {
    if (!served.has(model)) return undefined;
    const [text, json] = await parse(model);
    const { items = [] } = (await service.doComplete(text, positionOf(position), json)) ?? {};
    const { Property, Value } = monaco.languages.CompletionItemKind;
    const suggestions = items.map(({ label, kind, documentation, filterText, textEdit, insertText = label }) => ({
      label,
      filterText,
      kind: kind === CompletionItemKind.Property ? Property : Value,
      documentation: documentation && markdown(documentation),
      insertText: textEdit?.newText ?? insertText,
      insertTextRules: monaco.languages.CompletionItemInsertTextRule.InsertAsSnippet,
      range: textEdit && 'range' in textEdit ? rangeOf(textEdit.range) : monaco.Range.fromPositions(position),
    }));
    return { suggestions };
  },
});

monaco.languages.registerHoverProvider(SETTINGS_LANGUAGE, {
  async provideHover(model, position) {
    if (!served.has(model)) return undefined;
    const [text, json] = await parse(model);
    const hover = await service.doHover(text, positionOf(position), json);
    return hover && { contents: [hover.contents].flat().map(markdown), range: hover.range && rangeOf(hover.range) };
  },
});

/** `saved` tells whether the gateway's findings, which are about the file on disk, still fit the text. */
async function validate(model: Model, saved: () => boolean): Promise<void> {
  const [text, json] = await parse(model);
  const found = await service.doValidation(text, json, {
    comments: 'ignore',
    trailingCommas: 'ignore',
    schemaRequest: 'ignore',
  });
  if (model.isDisposed() || model.getVersionId() !== text.version) return;
  const { Error: error, Warning } = monaco.MarkerSeverity;
  const markers = found.map(({ range, message, severity }) => ({
    ...rangeOf(range),
    message,
    severity: severity === DiagnosticSeverity.Error ? error : Warning,
  }));
  const ofSettings = settingsProblems.peek();
  for (const problem of saved() ? [...overview.peek().problems, ...ofSettings] : []) {
    const { path, line, message } = problem;
    // Of a setting, the schema's warning says the same.
    const told = markers.some(
      ({ startLineNumber, severity }) =>
        startLineNumber === line && (severity === error || ofSettings.includes(problem)),
    );
    if (told || absolutePath(path) !== pathOfUri(model.uri) || line > model.getLineCount()) continue;
    const range = new monaco.Range(
      line,
      model.getLineFirstNonWhitespaceColumn(line),
      line,
      model.getLineMaxColumn(line),
    );
    markers.push({ ...range, message, severity: error });
  }
  monaco.editor.setModelMarkers(model, 'settings', markers);
}

export function serveSettingsFile(model: Model, schema: string, saved: () => boolean): void {
  if (model.isDisposed() || served.has(model)) return;
  served.set(model, schema);
  monaco.editor.setModelLanguage(model, SETTINGS_LANGUAGE);
  const check = (): void => void (model.isDisposed() || validate(model, saved).catch(() => {}));
  model.onDidChangeContent(check);
  // The adapters, and so the schemas, may have changed whenever the settings have been read again.
  const stop = effect(() => {
    void overview.value;
    void settingsProblems.value;
    schemasRead = readSchemas().catch(() => {});
    check();
  });
  model.onWillDispose(stop);
}
