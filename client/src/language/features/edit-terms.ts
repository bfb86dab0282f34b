// The conditions that a server puts on a workspace edit.
import type { ChangeAnnotation, WorkspaceEdit } from 'vscode-languageclient/browser.js';

/**
 * By URI, the version that a document must have for the edit to fit. Only its first step tells: a later one names the
 * version that the steps before will have left. Some servers write 0 for no version.
 */
export function versionsNeeded(edit: WorkspaceEdit | null | undefined): [string, number][] {
  const first = new Map<string, number | null>();
  for (const change of edit?.documentChanges ?? []) {
    const { uri, version } =
      'kind' in change
        ? { uri: change.kind === 'rename' ? change.newUri : change.uri, version: null }
        : change.textDocument;
    if (!first.has(uri)) first.set(uri, version);
  }
  return [...first].filter((entry): entry is [string, number] => (entry[1] ?? 0) > 0);
}

/** The annotations that the edit's changes refer to. */
export function annotationsIn({ documentChanges, changeAnnotations }: WorkspaceEdit): ChangeAnnotation[] {
  return (documentChanges ?? [])
    .flatMap((change): object[] => ('kind' in change ? [change] : change.edits))
    .flatMap((one) => ('annotationId' in one && changeAnnotations?.[String(one.annotationId)]) || []);
}

/** What the user must agree to first, each once. */
export function toConfirm(annotations: (Partial<ChangeAnnotation> | undefined)[]): string[] {
  const texts = annotations.flatMap((one) =>
    one?.needsConfirmation ? [one.label, one.description].filter(Boolean).join(': ') : [],
  );
  return [...new Set(texts)];
}
