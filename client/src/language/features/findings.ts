// Feeds the Problems panel. Servers' diagnostics go to it directly, since Monaco keeps only 1,000 markers a file.
import * as monaco from 'monaco-editor';
import type { Diagnostic, Uri } from 'vscode';
import { type Finding, report, severities } from '../../problems/store.ts';
import { pathOfUri } from '../../shell/workspace.ts';
import { positionOf } from './places.ts';

/** Hints, such as of an unused name, show in the text alone. */
export function reportDiagnostics(owner: unknown, uri: Uri, diagnostics: readonly Diagnostic[]): void {
  if (uri.scheme !== 'file') return;
  const path = pathOfUri(uri);
  const list = diagnostics.flatMap(({ range, message, code, source = '', ...diagnostic }): Finding[] => {
    const severity = severities.at(diagnostic.severity);
    if (!severity) return [];
    const rule = typeof code === 'object' ? code.value : code;
    const related = (diagnostic.relatedInformation ?? [])
      .filter(({ location }) => location.uri.scheme === 'file')
      .map(({ location, message }) => ({
        path: pathOfUri(location.uri),
        ...positionOf(location.range.start),
        message,
      }));
    const named = source && rule !== undefined ? `${source}(${rule})` : `${source}${rule ?? ''}`;
    return [{ path, ...positionOf(range.start), message, severity, source: named, related }];
  });
  report(owner, path, list);
}

/** The page checks the files of settings and launches by itself. */
export function followSettingsMarkers(): void {
  const owner = 'settings';
  monaco.editor.onDidChangeMarkers((uris) => {
    for (const resource of uris.filter(({ scheme }) => scheme === 'file')) {
      const path = pathOfUri(resource);
      const markers = monaco.editor.getModel(resource) ? monaco.editor.getModelMarkers({ owner, resource }) : [];
      const list = markers.map(
        ({ startLineNumber: line, startColumn: column, message, severity }): Finding => ({
          path,
          line,
          column,
          message,
          severity: severity === monaco.MarkerSeverity.Error ? 'error' : 'warning',
          source: owner,
          related: [],
        }),
      );
      report(owner, path, list);
    }
  });
  monaco.editor.onWillDisposeModel((model) => {
    if (model.uri.scheme !== 'file') return;
    monaco.editor.setModelMarkers(model, owner, []);
    report(owner, pathOfUri(model.uri), []);
  });
}
